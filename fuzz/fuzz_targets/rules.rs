//! ACTS text and CTWedge, with the rule parser that they share.
#![no_main]

use tway_formats::ModelFormat::{Acts, CtWedge};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tway_fuzz::read_as(&[Some(Acts), Some(CtWedge)], bytes));
