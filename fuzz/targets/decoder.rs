#![no_main]

use lexgen_tests::decoding::{check, input};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(&input(bytes)));
