//! The traits of the public types, checked by compiling.

use std::fmt::Debug;
use std::str::FromStr;

use tway_formats::*;

use crate::trait_checks::{Portable, implement};

implement!([Diagnostic]: Clone + Eq + std::error::Error + From<tway::Error> + Portable);
implement!([Kind, Severity]: Copy + Debug + Eq + Portable);
implement!([Encoding, ModelFormat]: Copy + Debug + Eq + FromStr<Err = Diagnostic> + Portable);
implement!([SuiteFormat]: Copy + Debug + Default + Eq + FromStr<Err = Diagnostic> + Portable);
implement!([ModelReader, PictOptions, SuiteWriter]: Clone + Debug + Default + Portable);
implement!([ModelFile]: Clone + Debug + From<tway::Model> + Portable);
implement!([SuiteFile, SuiteReader<'_>]: Clone + Debug + Portable);
implement!([ExtraColumn]: Clone + Debug + Eq + Portable);
