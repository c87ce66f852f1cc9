//! A libpari that other code has started is left alone. This needs a process of its own.

#![allow(unsafe_code)]

use hilbert12_pari::{gp, run};
use std::ffi::c_ulong;

unsafe extern "C" {
    fn pari_init_opts(stack: usize, primes: c_ulong, options: c_ulong);
}

#[test]
fn a_library_in_other_use_is_refused() {
    const INIT_DEFAULTS: c_ulong = 4;
    // SAFETY: nothing else in this process has used PARI.
    unsafe { pari_init_opts(1 << 20, 0, INIT_DEFAULTS) };
    let error = run(&|| false, |pari| gp!(pari, nextprime(1000))?.small()).unwrap_err();
    assert!(error.to_string().contains("same copy of libpari"), "{error}");
}
