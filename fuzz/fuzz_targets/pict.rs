//! PICT's model language, and the detection of formats, which falls back on it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tway_fuzz::read_as(&[None], bytes));
