<?xml version="1.0" encoding="UTF-8"?>
<testsuite xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="https://maven.apache.org/surefire/maven-surefire-plugin/xsd/surefire-test-report.xsd" name="shop.Streams_0001_AC_US1_04_Test" time="0.199" tests="2" errors="2" skipped="0" failures="0">
  <properties>
  </properties>
  <testcase name="streams" classname="shop.Streams_0001_AC_US1_04_Test" time="0.034">
    <error message="no database" type="java.lang.IllegalStateException">java.lang.IllegalStateException: no database
	at shop.Streams_0001_AC_US1_04_Test.streams(Streams_0001_AC_US1_04_Test.java:1)
</error>
    <rerunError message="no database" type="java.lang.IllegalStateException">
      <stackTrace>java.lang.IllegalStateException: no database
	at shop.Streams_0001_AC_US1_04_Test.streams(Streams_0001_AC_US1_04_Test.java:1)
</stackTrace>
    </rerunError>
  </testcase>
</testsuite>