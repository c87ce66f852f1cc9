//! Curves: a text is quickly refused as wrong input, or names a curve that reads back the same.

#![no_main]

use hilbert12::{Curve, Error};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Curve>() {
        Ok(curve) => assert_eq!(curve.to_string().parse(), Ok(curve)),
        Err(error) => assert!(matches!(error, Error::Input(_)), "{error}"),
    }
});
