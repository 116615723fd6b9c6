<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="export" time="0.003469" disabled="0" errors="0" tests="3" failures="1" skipped="1">
		<testsuite name="0001/AC-US1-01" time="0.001190" disabled="0" errors="0" tests="1" failures="0" skipped="0">
			<testcase name="holds &lt;every> &amp;quot;row&amp;quot;" time="0.000660" classname="test"/>
		</testsuite>
		<testcase name="0001/AC-US1-02 quotes" time="0.001283" classname="test" failure="'a,b' == '&amp;quot;a,b&amp;quot;'">
			<failure type="testCodeFailure" message="'a,b' == '&amp;quot;a,b&amp;quot;'">
Error [ERR_TEST_FAILURE]: 'a,b' == '"a,b"'
    at async Promise.all (index 0) {
  code: 'ERR_TEST_FAILURE',
  failureType: 'testCodeFailure',
  cause: AssertionError [ERR_ASSERTION]: 'a,b' == '"a,b"'
      at TestContext.&lt;anonymous> (file:///shop/export.test.mjs:5:44)
      at Test.runInAsyncScope (node:async_hooks:206:9)
      at Test.run (node:internal/test_runner/test:796:25)
      at Suite.processPendingSubtests (node:internal/test_runner/test:526:18)
      at Suite.postRun (node:internal/test_runner/test:889:19)
      at Suite.run (node:internal/test_runner/test:1150:10)
      at async Promise.all (index 0)
      at async Suite.run (node:internal/test_runner/test:1135:7)
      at async Test.processPendingSubtests (node:internal/test_runner/test:526:7) {
    generatedMessage: true,
    code: 'ERR_ASSERTION',
    actual: 'a,b',
    expected: '"a,b"',
    operator: '=='
  }
}
			</failure>
		</testcase>
		<testcase name="0001/AC-US1-03 header" time="0.000124" classname="test">
			<skipped type="skipped" message="true"/>
		</testcase>
	</testsuite>
	<testsuite name="large files" time="0.000370" disabled="0" errors="0" tests="1" failures="1" skipped="0">
		<testcase name="0001/AC-US1-04 streams" time="0.000174" classname="test" failure="no [31mdatabase">
			<failure type="testCodeFailure" message="no [31mdatabase">
Error [ERR_TEST_FAILURE]: no [31mdatabase
    at new Promise (&lt;anonymous>)
    at Array.map (&lt;anonymous>) {
  code: 'ERR_TEST_FAILURE',
  failureType: 'testCodeFailure',
  cause: Error: no [31mdatabase
      at TestContext.&lt;anonymous> (file:///shop/export.test.mjs:9:54)
      at Test.runInAsyncScope (node:async_hooks:206:9)
      at Test.run (node:internal/test_runner/test:796:25)
      at Test.start (node:internal/test_runner/test:702:17)
      at node:internal/test_runner/test:1133:71
      at node:internal/per_context/primordials:482:82
      at new Promise (&lt;anonymous>)
      at new SafePromise (node:internal/per_context/primordials:450:29)
      at node:internal/per_context/primordials:482:9
      at Array.map (&lt;anonymous>)
}
			</failure>
		</testcase>
	</testsuite>
	<testcase name="0001/AC-US1-05 dates" time="0.000234" classname="test" failure="not yet">
		<skipped type="todo" message="true"/>
		<failure type="testCodeFailure" message="not yet">
[Error [ERR_TEST_FAILURE]: not yet] {
  code: 'ERR_TEST_FAILURE',
  failureType: 'testCodeFailure',
  cause: AssertionError [ERR_ASSERTION]: not yet
      at TestContext.&lt;anonymous> (file:///shop/export.test.mjs:11:59)
      at Test.runInAsyncScope (node:async_hooks:206:9)
      at Test.run (node:internal/test_runner/test:796:25)
      at Test.processPendingSubtests (node:internal/test_runner/test:526:18)
      at Suite.postRun (node:internal/test_runner/test:889:19)
      at Suite.run (node:internal/test_runner/test:1150:10)
      at async Test.processPendingSubtests (node:internal/test_runner/test:526:7) {
    generatedMessage: false,
    code: 'ERR_ASSERTION',
    actual: undefined,
    expected: undefined,
    operator: 'fail'
  }
}
		</failure>
	</testcase>
	<testsuite name="0001/AC-US1-06 parent fails after its child" time="0.000804" disabled="0" errors="0" tests="1" failures="0" skipped="0">
		<testcase name="child" time="0.000344" classname="test"/>
	</testsuite>
	<!-- tests 7 -->
	<!-- suites 3 -->
	<!-- pass 2 -->
	<!-- fail 3 -->
	<!-- cancelled 0 -->
	<!-- skipped 1 -->
	<!-- todo 1 -->
	<!-- duration_ms 167.482109 -->
</testsuites>
