//! Feature models, in UVL and in FeatureIDE's XML.
#![no_main]

use tway_formats::ModelFormat::{FeatureIde, Uvl};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    tway_fuzz::read_as(&[Some(Uvl), Some(FeatureIde)], bytes);
});
