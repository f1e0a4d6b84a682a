//! The traits of the public types, checked by compiling.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use atlbo::fuzzy::{Rule, Trapezoid};
use atlbo::*;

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

implement!([Phase, Method, Settings]: Copy + Debug + Eq + Portable);
implement!([LearnerStep]: Copy + Debug + Default + Eq + Portable);
implement!([Controller]: Copy + Debug + Default + Portable);
implement!([Trapezoid, Rule<2>, Best<'_, i32>]: Copy + Debug + PartialEq + Portable);
implement!([Fitness]: Copy + Debug + PartialOrd + Portable);
implement!([Optimizer<i32>, Optimizer<f64>]: Clone + Debug + Portable);
implement!([Error]: Clone + Eq + std::error::Error + Portable);
implement!([f64, i8, i16, i32, u8, u16, u32]: Coordinate);
implement!([Box<dyn Objective<i32>>]: Sized);
