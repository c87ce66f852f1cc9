//! Indefinite binary quadratic forms, narrow class groups and partial zeta values.
//!
//! (a, b, c) is ax² + bxy + cy², as PARI's `Qfb(a, b, c)`. With a > 0 it stands for the narrow
//! class of the ideal (a, (−b + √D)/2). Equivalence is always proper, that is under SL₂(Z).

mod class_group;
mod discriminant;
mod form;
mod generation;
mod river;
mod small;
mod zeta;

pub use class_group::{Class, NarrowClassGroup};
pub use discriminant::Discriminant;
pub use form::Form;
pub(crate) use small::SmallForm;
