<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="7" failures="2" errors="0" time="0.029231417">
    <testsuite name="export.test.js" timestamp="2026-12-24T21:49:11.013Z" tests="7" failures="2" errors="0" skipped="3" time="0.029231417">
        <testcase classname="export.test.js" name="export &gt; 0001/AC-US1-01 &gt; holds every row" time="0.003542105">
        </testcase>
        <testcase classname="export.test.js" name="export &gt; 0001/AC-US1-02 quotes" time="0.013966592">
            <failure message="expected &apos;a,b&apos; to be &apos;&quot;a,b&quot;&apos; // Object.is equality" type="AssertionError">
AssertionError: expected &apos;a,b&apos; to be &apos;&quot;a,b&quot;&apos; // Object.is equality

Expected: &quot;&quot;a,b&quot;&quot;
Received: &quot;a,b&quot;

 ❯ export.test.js:3:51
            </failure>
        </testcase>
        <testcase classname="export.test.js" name="export &gt; 0001/AC-US1-03 header" time="0">
            <skipped/>
        </testcase>
        <testcase classname="export.test.js" name="large files &gt; 0001/AC-US1-04 streams" time="0">
            <skipped/>
        </testcase>
        <testcase classname="export.test.js" name="0001/AC-US1-05 dates" time="0">
            <skipped/>
        </testcase>
        <testcase classname="export.test.js" name="0001/AC-US1-06 retried" time="0.006730514">
        </testcase>
        <testcase classname="export.test.js" name="large files" time="0.001405237">
            <failure message="no database" type="Error">
Error: no database
 ❯ export.test.js:7:27
            </failure>
        </testcase>
    </testsuite>
</testsuites>
