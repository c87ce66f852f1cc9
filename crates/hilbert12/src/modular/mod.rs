//! Modular forms, by their q-expansions, and modular symbols with their measures.
//!
//! Forms serve the L-functions and the diagonal method: `relations` finds constant terms, `space`
//! has the classical forms, `overconvergent` and `ordinary` the p-adic ones.
//!
//! Symbols, classical and overconvergent, follow Darmon and Pollack, §§1.1–2.5.
//! I is the primitive integral symbol of a curve, even or odd, with the sign of PARI's `msfromell`.
//! Its measures on P¹(Q_p) have μ{r → s}(Z_p) = I{r → s} and are equivariant for SL₂(Z\[1/p\]).

pub(crate) mod derivative;
mod duality;
pub(crate) mod eigenforms;
mod hecke;
pub(crate) mod level;
mod measure;
pub(crate) mod ordinary;
pub(crate) mod overconvergent;
pub(crate) mod q_expansion;
pub(crate) mod relations;
pub(crate) mod space;
mod symbol;

pub(crate) use measure::Measure;
pub(crate) use symbol::ModularSymbol;
pub use symbol::Sign;
