<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="8" failures="5" errors="0" time="27.123165">
	<testsuite tests="8" failures="5" time="0.006000" name="example.com/shop/export" timestamp="2026-12-24T21:50:01Z">
		<properties>
			<property name="go.version" value="go1.26.3 linux/amd64"></property>
		</properties>
		<testcase classname="example.com/shop/export" name="TestExport/0001/AC-US1-02_quotes" time="0.000000">
			<failure message="Failed" type="">=== RUN   TestExport/0001/AC-US1-02_quotes&#xA;    export_test.go:11: no quotes&#xA;--- FAIL: TestExport/0001/AC-US1-02_quotes (0.00s)&#xA;</failure>
		</testcase>
		<testcase classname="example.com/shop/export" name="TestExport" time="0.000000">
			<failure message="Failed" type="">=== RUN   TestExport&#xA;--- FAIL: TestExport (0.00s)&#xA;</failure>
		</testcase>
		<testcase classname="example.com/shop/export" name="Test0001_AC_US1_06_Retried" time="0.000000">
			<failure message="Failed" type="">=== RUN   Test0001_AC_US1_06_Retried&#xA;    export_test.go:18: first try&#xA;--- FAIL: Test0001_AC_US1_06_Retried (0.00s)&#xA;</failure>
		</testcase>
		<testcase classname="example.com/shop/export" name="TestExport/0001/AC-US1-02_quotes" time="0.000000">
			<failure message="Failed" type="">=== RUN   TestExport/0001/AC-US1-02_quotes&#xA;    export_test.go:11: no quotes&#xA;--- FAIL: TestExport/0001/AC-US1-02_quotes (0.00s)&#xA;</failure>
		</testcase>
		<testcase classname="example.com/shop/export" name="TestExport" time="0.000000">
			<failure message="Failed" type="">=== RUN   TestExport&#xA;--- FAIL: TestExport (0.00s)&#xA;</failure>
		</testcase>
		<testcase classname="example.com/shop/export" name="TestExport/0001/AC-US1-03_header" time="0.000000">
			<skipped message="=== RUN   TestExport/0001/AC-US1-03_header&#xA;    export_test.go:12: later&#xA;--- SKIP: TestExport/0001/AC-US1-03_header (0.00s)&#xA;"></skipped>
		</testcase>
		<testcase classname="example.com/shop/export" name="Test0001_AC_US1_01_EveryRow" time="0.000000"></testcase>
		<testcase classname="example.com/shop/export" name="Test0001_AC_US1_06_Retried" time="0.000000"></testcase>
	</testsuite>
</testsuites>