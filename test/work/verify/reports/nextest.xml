<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="nextest-run" tests="3" failures="1" errors="0" uuid="4e400039-d033-46b2-b55f-2de6e2ed98ac" timestamp="2026-12-24T21:49:37.300+00:00" time="0.430">
    <testsuite name="shop" tests="3" disabled="0" errors="0" failures="1">
        <testcase name="tests::t0001_ac_us1_01_every_row" classname="shop" timestamp="2026-12-24T21:49:37.301+00:00" time="0.025">
        </testcase>
        <testcase name="tests::test_0001_ac_us1_06_retried" classname="shop" timestamp="2026-12-24T21:49:37.645+00:00" time="0.023">
            <flakyFailure timestamp="2026-12-24T21:49:37.326+00:00" time="0.318" message="thread &apos;tests::test_0001_ac_us1_06_retried&apos; (29207) panicked at src/lib.rs:11:40" type="test failure with exit code 101">thread &apos;tests::test_0001_ac_us1_06_retried&apos; (29207) panicked at src/lib.rs:11:40:
assertion `left != right` failed
  left: &quot;1&quot;
 right: &quot;1&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.
                <system-out>
running 1 test
test tests::test_0001_ac_us1_06_retried ... FAILED

failures:

failures:
    tests::test_0001_ac_us1_06_retried

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 3 filtered out; finished in 0.28s

</system-out>
                <system-err>
thread &apos;tests::test_0001_ac_us1_06_retried&apos; (29207) panicked at src/lib.rs:11:40:
assertion `left != right` failed
  left: &quot;1&quot;
 right: &quot;1&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.
</system-err>
            </flakyFailure>
        </testcase>
        <testcase name="tests::test_0001_ac_us1_02_quotes" classname="shop" timestamp="2026-12-24T21:49:37.300+00:00" time="0.228">
            <failure message="thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29204) panicked at src/lib.rs:6:39" type="test failure with exit code 101">thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29204) panicked at src/lib.rs:6:39:
assertion `left == right` failed
  left: &quot;a,b&quot;
 right: &quot;\&quot;a,b\&quot;&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.</failure>
            <rerunFailure timestamp="2026-12-24T21:49:37.530+00:00" time="0.199" message="thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29209) panicked at src/lib.rs:6:39" type="test failure with exit code 101">thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29209) panicked at src/lib.rs:6:39:
assertion `left == right` failed
  left: &quot;a,b&quot;
 right: &quot;\&quot;a,b\&quot;&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.
                <system-out>
running 1 test
test tests::test_0001_ac_us1_02_quotes ... FAILED

failures:

failures:
    tests::test_0001_ac_us1_02_quotes

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 3 filtered out; finished in 0.17s

</system-out>
                <system-err>
thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29209) panicked at src/lib.rs:6:39:
assertion `left == right` failed
  left: &quot;a,b&quot;
 right: &quot;\&quot;a,b\&quot;&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.
</system-err>
            </rerunFailure>
            <system-out>
running 1 test
test tests::test_0001_ac_us1_02_quotes ... FAILED

failures:

failures:
    tests::test_0001_ac_us1_02_quotes

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 3 filtered out; finished in 0.21s

</system-out>
            <system-err>
thread &apos;tests::test_0001_ac_us1_02_quotes&apos; (29204) panicked at src/lib.rs:6:39:
assertion `left == right` failed
  left: &quot;a,b&quot;
 right: &quot;\&quot;a,b\&quot;&quot;
stack backtrace:
note: Some details are omitted, run with `RUST_BACKTRACE=full` for a verbose backtrace.
</system-err>
        </testcase>
    </testsuite>
</testsuites>
