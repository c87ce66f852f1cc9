//! A totally real field and, on a second line, a character: bad ones are refused as wrong input.

#![no_main]

mod patience;

use hilbert12::{Character, Error, LOptions, TotallyRealField, lvalue};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (field, character) = text.split_once('\n').unwrap_or(("5", text));
    // The elements in a character are read only when it meets its field.
    let outcome = patience::briefly(|control| {
        let mut options = LOptions::default();
        options.character = character.parse::<Character>()?;
        lvalue(&field.parse::<TotallyRealField>()?, -1, &options, control)
    });
    assert!(!matches!(outcome, Err(Error::Computation(_))), "{outcome:?}");
});
