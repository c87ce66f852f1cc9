//! The module `hilbert12._native`, which runs the commands for python/hilbert12.

mod job;

/// Internal to hilbert12.
#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::job::Job;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `hilbert12` command, and returns its exit code.
    #[pyfunction]
    fn main(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
        python.detach(|| hilbert12_cli::main(arguments))
    }

    /// A formula in GP syntax, as LaTeX between dollar signs.
    #[pyfunction]
    fn latex(formula: &str) -> String {
        hilbert12_cli::formula(formula)
    }
}
