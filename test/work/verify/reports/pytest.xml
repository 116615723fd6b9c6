<?xml version="1.0" encoding="utf-8"?><testsuites name="pytest tests"><testsuite name="pytest" errors="1" failures="1" skipped="2" tests="6" time="0.067" timestamp="2026-12-24T21:50:44.388516+00:00"><testcase classname="test_export" name="test_0001_ac_us1_01_every_row" time="0.001" /><testcase classname="test_export" name="test_quotes" time="0.002"><properties><property name="criterion" value="0001/AC-US1-02" /></properties><failure message="assert 'a,b' == '&quot;a,b&quot;'&#10;  &#10;  - &quot;a,b&quot;&#10;  ? -   -&#10;  + a,b">record_property = &lt;function record_property.&lt;locals&gt;.append_property at 0x7f784cff3c40&gt;

    def test_quotes(record_property):
        record_property("criterion", "0001/AC-US1-02")
&gt;       assert "a,b" == '"a,b"'
E       assert 'a,b' == '"a,b"'
E         
E         - "a,b"
E         ? -   -
E         + a,b

test_export.py:8: AssertionError</failure></testcase><testcase classname="test_export" name="test_0001_ac_us1_03_header" time="0.000"><skipped type="pytest.skip" message="later">/shop/test_export.py:10: later</skipped></testcase><testcase classname="test_export.TestLargeFiles" name="test_0001_ac_us1_04_streams" time="0.000"><error message="failed on setup with &quot;RuntimeError: no database&quot;">@pytest.fixture
    def database():
&gt;       raise RuntimeError("no database")
E       RuntimeError: no database

test_export.py:16: RuntimeError</error></testcase><testcase classname="test_export" name="test_0001_ac_us1_05_dates" time="0.001"><skipped type="pytest.xfail" message="" /></testcase><testcase classname="test_export" name="test_0001_ac_us1_06_retried" time="0.001" /></testsuite></testsuites>