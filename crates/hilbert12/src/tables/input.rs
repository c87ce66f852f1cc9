//! Files to be read, and the encodings in which they come.

use crate::error::{Error, Result, bad_input};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;

/// A file to read, or its contents.
#[derive(Debug, Clone)]
pub struct Input {
    pub(crate) name: String,
    source: Source,
}

#[derive(Debug, Clone)]
enum Source {
    File(PathBuf),
    Bytes(Vec<u8>),
}

impl Input {
    /// The file at a path.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), source: Source::File(path) }
    }

    /// The contents of a file, and what to call it in messages.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), source: Source::Bytes(bytes.into()) }
    }

    pub(crate) fn unreadable(&self, cause: impl std::fmt::Display) -> Error {
        bad_input!("cannot read {}: {cause}", self.name)
    }

    pub(crate) fn open(&self) -> Result<Box<dyn BufRead + '_>> {
        Ok(match &self.source {
            Source::File(path) => {
                Box::new(BufReader::new(std::fs::File::open(path).map_err(|e| self.unreadable(e))?))
            }
            Source::Bytes(bytes) => Box::new(&bytes[..]),
        })
    }

    /// The whole text, with plain line ends.
    pub(crate) fn text(&self) -> Result<String> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes).map_err(|e| self.unreadable(e))?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(self.unreadable("it is a workbook or an archive; save it as CSV"));
        }
        let mut text = decode(bytes).ok_or_else(|| self.unreadable("it is not a text file"))?;
        // Editors that join files leave marks inside them, and DOS ends a file with Ctrl-Z.
        if text.contains(['\r', '\u{feff}', '\u{1a}']) {
            text = text
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace(['\u{feff}', '\u{1a}'], "");
        }
        Ok(text)
    }
}

/// All that we read of a file is ASCII in every code page, so a wrong guess at one can only
/// garble a title or give an error.
fn decode(bytes: Vec<u8>) -> Option<String> {
    let zeros = |place: usize, step: usize| {
        let sample = bytes.iter().skip(place).step_by(step).take(200);
        2 * sample.clone().filter(|&&b| b == 0).count() > sample.count()
    };
    let wide =
        |read: fn([u8; 4]) -> u32| bytes.as_chunks().0.iter().map(|&c| char::from_u32(read(c))).collect();
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let narrow = |encoding: &'static Encoding| Some(encoding.decode(&bytes).0.into_owned());
    let text = match () {
        () if zeros(1, 4) && zeros(2, 4) => {
            wide(if zeros(0, 4) { u32::from_be_bytes } else { u32::from_le_bytes })
        }
        () if marked == Some(UTF_16LE) || zeros(1, 2) => narrow(UTF_16LE),
        () if marked == Some(UTF_16BE) || zeros(0, 2) => narrow(UTF_16BE),
        () if std::str::from_utf8(&bytes).is_err() => narrow(WINDOWS_1252),
        () => String::from_utf8(bytes).ok(),
    };
    text.filter(|text: &String| !text.contains('\0'))
}
