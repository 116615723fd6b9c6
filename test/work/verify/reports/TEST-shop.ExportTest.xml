<?xml version="1.0" encoding="UTF-8"?>
<testsuite xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="https://maven.apache.org/surefire/maven-surefire-plugin/xsd/surefire-test-report.xsd" name="shop.ExportTest" time="0" tests="6" errors="0" skipped="1" failures="3">
  <properties>
  </properties>
  <testcase name="header_0001_AC_US1_03" classname="shop.ExportTest" time="0">
    <skipped/>
  </testcase>
  <testcase name="quotes_0001_AC_US1_02" classname="shop.ExportTest" time="0">
    <failure message="expected:&lt;[a,b]&gt; but was:&lt;[&quot;a,b&quot;]&gt;" type="org.junit.ComparisonFailure"><![CDATA[org.junit.ComparisonFailure: expected:<[a,b]> but was:<["a,b"]>
	at shop.ExportTest.quotes_0001_AC_US1_02(ExportTest.java:6)
]]></failure>
    <rerunFailure message="expected:&lt;[a,b]&gt; but was:&lt;[&quot;a,b&quot;]&gt;" type="org.junit.ComparisonFailure">
      <stackTrace><![CDATA[org.junit.ComparisonFailure: expected:<[a,b]> but was:<["a,b"]>
	at shop.ExportTest.quotes_0001_AC_US1_02(ExportTest.java:6)
]]></stackTrace>
    </rerunFailure>
  </testcase>
  <testcase name="retried_0001_AC_US1_06" classname="shop.ExportTest" time="0">
    <flakyFailure message="expected:&lt;2&gt; but was:&lt;1&gt;" type="java.lang.AssertionError">
      <stackTrace><![CDATA[java.lang.AssertionError: expected:<2> but was:<1>
	at shop.ExportTest.retried_0001_AC_US1_06(ExportTest.java:8)
]]></stackTrace>
    </flakyFailure>
  </testcase>
  <testcase name="test0001AcUs1_01EveryRow" classname="shop.ExportTest" time="0"/>
</testsuite>