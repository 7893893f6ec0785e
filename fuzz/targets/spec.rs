#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lexgen_tests::exercise::spec(bytes));
