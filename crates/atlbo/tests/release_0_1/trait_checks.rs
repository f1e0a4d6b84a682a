//! Checks of traits by compiling. The release tests of the crates above this one use them too.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// Fails to compile unless each of the types has all of the traits.
macro_rules! implement {
    ([$($type:ty),+ $(,)?]: $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}
pub(crate) use implement;

/// The traits that the compiler derives from a type's private fields, and so may lose unnoticed.
pub(crate) trait Portable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Portable for T {}
