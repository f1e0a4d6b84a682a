//! Suites in every text format, and models in delimited text.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    tway_fuzz::read_as_table(tway_formats::ModelFormat::Csv, bytes);
});
