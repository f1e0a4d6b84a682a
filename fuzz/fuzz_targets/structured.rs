//! ACTS XML and the JSON model, whose rules may be in either syntax.
#![no_main]

use tway_formats::ModelFormat::{ActsXml, Json};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tway_fuzz::read_as(&[Some(ActsXml), Some(Json)], bytes));
