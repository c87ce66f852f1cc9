//! Values on PARI's stack, and their conversion to and from Rust.
//!
//! SAFETY, for every call of the shim here: a `Pari` exists only on PARI's thread and cannot be
//! shared, and a `Gen` borrows it, so it points into a stack that has not been emptied.

use crate::Error;
use crate::shim::{self, Raw};
use rug::integer::Order;
use rug::{Integer, Rational};
use std::ffi::{CStr, CString, c_long, c_ulong};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

type Result<T> = std::result::Result<T, Error>;

/// Access to PARI, for the length of one job.
pub struct Pari<'job> {
    stop: &'job AtomicBool,
    stays_on_thread: PhantomData<Raw>,
}

/// A PARI object.
#[derive(Clone, Copy)]
pub struct Gen<'a> {
    raw: Raw,
    /// The job that it belongs to.
    pub pari: &'a Pari<'a>,
}

/// PARI's two predefined variables. Polynomials in x may have coefficients in y.
#[derive(Clone, Copy)]
pub enum Variable {
    /// x.
    X,
    /// y.
    Y,
}

/// What can be passed to a GP function.
pub trait Argument {
    /// The value on PARI's stack.
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>>;
}

impl<'job> Pari<'job> {
    pub(crate) fn new(stop: &'job AtomicBool) -> Self {
        Self { stop, stays_on_thread: PhantomData }
    }

    fn checked(&self, raw: Raw) -> Result<Gen<'_>> {
        if self.stop.load(SeqCst) {
            return Err(Error::Interrupted);
        }
        if raw.is_null() {
            let message = unsafe { CStr::from_ptr(shim::h12_error()) }.to_string_lossy();
            return Err(Error::Failed(message.lines().next().unwrap_or_default().into()));
        }
        Ok(Gen { raw, pari: self })
    }

    /// Calls a GP function by its name, which is part of our source and never comes from a user.
    pub fn call(&self, name: &'static str, arguments: &[&dyn Argument]) -> Result<Gen<'_>> {
        let (name, arguments) = (c_string(name)?, arguments.to_gen(self)?);
        self.checked(unsafe { shim::h12_call(name.as_ptr(), arguments.raw) })
    }
}

fn c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| Error::Failed("a string holds a null character".into()))
}

fn wrong_type(wanted: &str) -> Error {
    Error::Failed(format!("a result is not {wanted}"))
}

impl<'a> Gen<'a> {
    /// The value of an integer.
    pub fn integer(self) -> Result<Integer> {
        let count = usize::try_from(unsafe { shim::h12_word_count(self.raw) });
        let mut words: Vec<c_ulong> = vec![0; count.map_err(|_| wrong_type("an integer"))?];
        let sign = unsafe { shim::h12_words(self.raw, words.as_mut_ptr()) };
        Ok(Integer::from_digits(&words, Order::Lsf) * sign)
    }

    /// The value of an integer that fits in a word.
    pub fn small(self) -> Result<i64> {
        self.integer()?.to_i64().ok_or_else(|| wrong_type("a small integer"))
    }

    /// The value of an integer or a fraction.
    pub fn rational(self) -> Result<Rational> {
        let part = |name| self.pari.call(name, &[&self])?.integer();
        self.integer().map(Rational::from).or_else(|_| Ok((part("numerator")?, part("denominator")?).into()))
    }

    /// The nearest double to a real number.
    pub fn real(self) -> Result<f64> {
        let mut value = 0.0;
        self.pari.checked(unsafe { shim::h12_double(self.raw, &mut value) }).map(|_| value)
    }

    /// The text of a string.
    pub fn text(self) -> Result<String> {
        let text = unsafe { shim::h12_text(self.raw) };
        if text.is_null() {
            return Err(wrong_type("a string"));
        }
        Ok(unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
    }

    /// The entries of a vector, or the columns of a matrix.
    pub fn items(self) -> Result<Vec<Self>> {
        let length = unsafe { shim::h12_length(self.raw) };
        let item = |i| Self { raw: unsafe { shim::h12_item(self.raw, i) }, ..self };
        if length < 0 { Err(wrong_type("a vector")) } else { Ok((0..length).map(item).collect()) }
    }

    /// Entry i of a vector, counted from 0.
    pub fn item(self, i: usize) -> Result<Self> {
        self.items()?.get(i).copied().ok_or_else(|| wrong_type("long enough"))
    }

    /// self + y.
    pub fn plus(self, y: impl Argument) -> Result<Self> {
        self.pari.call("_+_", &[&self, &y])
    }

    /// self − y.
    pub fn minus(self, y: impl Argument) -> Result<Self> {
        self.pari.call("_-_", &[&self, &y])
    }

    /// self · y.
    pub fn times(self, y: impl Argument) -> Result<Self> {
        self.pari.call("_*_", &[&self, &y])
    }

    /// self / y.
    pub fn over(self, y: impl Argument) -> Result<Self> {
        self.pari.call("_/_", &[&self, &y])
    }

    /// self to the power y.
    pub fn pow(self, y: impl Argument) -> Result<Self> {
        self.pari.call("_^_", &[&self, &y])
    }

    /// GP's `self == y`.
    pub fn equals(self, y: impl Argument) -> Result<bool> {
        Ok(self.pari.call("_==_", &[&self, &y])?.small()? == 1)
    }
}

impl Argument for Gen<'_> {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        pari.checked(self.raw)
    }
}

impl Argument for Integer {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        let words = self.to_digits::<c_ulong>(Order::Lsf);
        pari.checked(unsafe { shim::h12_integer(words.as_ptr(), words.len() as c_long, self.cmp0() as i32) })
    }
}

impl Argument for Rational {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        self.numer().to_gen(pari)?.over(self.denom())
    }
}

impl Argument for f64 {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        pari.checked(unsafe { shim::h12_real(*self) })
    }
}

impl Argument for str {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        pari.checked(unsafe { shim::h12_string(c_string(self)?.as_ptr()) })
    }
}

impl Argument for Variable {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        pari.checked(unsafe { shim::h12_variable(*self as c_long) })
    }
}

impl<T: Argument> Argument for [T] {
    fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
        let items = self.iter().map(|item| Ok(item.to_gen(pari)?.raw)).collect::<Result<Vec<Raw>>>()?;
        pari.checked(unsafe { shim::h12_vector(items.as_ptr(), items.len() as c_long) })
    }
}

macro_rules! arguments {
    ($([$($generics:tt)*] $type:ty => |$x:ident| $as:expr;)*) => {$(
        impl<$($generics)*> Argument for $type {
            fn to_gen<'a>(&self, pari: &'a Pari<'a>) -> Result<Gen<'a>> {
                let $x = self;
                $as.to_gen(pari)
            }
        }
    )*};
}

arguments! {
    [] i32 => |n| Integer::from(*n);
    [] i64 => |n| Integer::from(*n);
    [] u32 => |n| Integer::from(*n);
    [] u64 => |n| Integer::from(*n);
    [] usize => |n| Integer::from(*n);
    [T: Argument] Vec<T> => |items| items[..];
    [T: Argument, const N: usize] [T; N] => |items| items[..];
    [T: Argument + ?Sized] &T => |x| **x;
}
