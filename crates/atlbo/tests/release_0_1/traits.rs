//! The traits of the public types, checked by compiling.

use std::fmt::Debug;

use atlbo::fuzzy::{Rule, Trapezoid};
use atlbo::*;

use crate::trait_checks::{Portable, implement};

implement!([Phase, Method, Settings]: Copy + Debug + Eq + Portable);
implement!([LearnerStep]: Copy + Debug + Default + Eq + Portable);
implement!([Controller]: Copy + Debug + Default + Portable);
implement!([Trapezoid, Rule<2>, Best<'_, i32>]: Copy + Debug + PartialEq + Portable);
implement!([Fitness]: Copy + Debug + PartialOrd + Portable);
implement!([Optimizer<i32>, Optimizer<f64>]: Clone + Debug + Portable);
implement!([Error]: Clone + Eq + std::error::Error + Portable);
implement!([f64, i8, i16, i32, u8, u16, u32]: Coordinate);
implement!([Box<dyn Objective<i32>>]: Sized);
