//! The traits of the public types, checked by compiling.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use tway_formats::*;

/// Fails to compile unless each of the types has all of the traits.
macro_rules! implement {
    ([$($type:ty),+ $(,)?]: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// The traits that the compiler derives from a type's private fields, and so may lose unnoticed.
trait Portable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Portable for T {}

implement!([Diagnostic]: Clone + Eq + std::error::Error + From<tway::Error> + Portable);
implement!([Kind, Severity]: Copy + Debug + Eq + Portable);
implement!([Encoding, ModelFormat]: Copy + Debug + Eq + FromStr<Err = Diagnostic> + Portable);
implement!([SuiteFormat]: Copy + Debug + Default + Eq + FromStr<Err = Diagnostic> + Portable);
implement!([ModelReader, PictOptions, SuiteWriter]: Clone + Debug + Default + Portable);
implement!([ModelFile]: Clone + Debug + From<tway::Model> + Portable);
implement!([SuiteFile, SuiteReader<'_>]: Clone + Debug + Portable);
implement!([ExtraColumn]: Clone + Debug + Eq + Portable);
