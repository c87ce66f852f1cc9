//! Rows with named columns, from JSON Lines or from text as spreadsheets and editors save it.

mod delimited;

use super::Input;
use super::format::VERSION;
use crate::error::{Result, bad_input};
use crate::parse::{excerpt, integer, plain};
use delimited::is_comment;

/// The headings by which a column goes, in lower case. The first is its name.
pub type Column = &'static [&'static str];

pub const D: Column = &["d", "disc", "discriminant", "field"];
pub const P: Column = &["p", "prime"];
pub const ERROR: Column = &["error"];
const FORMAT: Column = &["format_version"];

/// The cells of one row, under the names of their columns.
pub struct Row {
    cells: Vec<(&'static str, String)>,
    /// The cells of the columns that were not asked for.
    pub others: Vec<String>,
}

impl Row {
    pub fn get(&self, column: Column) -> Option<&str> {
        self.cells
            .iter()
            .find(|(name, text)| *name == column[0] && !text.is_empty())
            .map(|(_, text)| text.as_str())
    }

    pub fn has_column(&self, column: Column) -> bool {
        self.cells.iter().any(|(name, _)| *name == column[0])
    }

    pub fn text(&self, column: Column) -> Result<&str> {
        self.get(column)
            .ok_or_else(|| bad_input!("there is no {}", if column == D { "D" } else { column[0] }))
    }

    pub fn number<T: TryFrom<i64>>(&self, column: Column) -> Result<T> {
        number(column, self.text(column)?)
    }

    /// A cell that holds a list of integers.
    pub fn numbers<T: TryFrom<i64>>(&self, column: Column) -> Result<Vec<T>> {
        let items = self.text(column)?.split(['[', ']', ',', ';', ' ', '"']);
        items.filter(|item| !item.is_empty()).map(|item| number(column, item)).collect()
    }
}

fn number<T: TryFrom<i64>>(column: Column, text: &str) -> Result<T> {
    let number = integer(text).and_then(|n| n.to_i64()?.try_into().ok());
    number.ok_or_else(|| bad_input!("{} has {}, which is no whole number in range", column[0], excerpt(text)))
}

/// The rows of a file, and which columns are wanted of them.
pub struct Sheet {
    pub name: String,
    text: String,
    columns: Vec<Column>,
    /// The columns of a file without a header.
    positional: &'static [Column],
}

impl Sheet {
    /// The first column must be present.
    pub fn open(input: &Input, columns: &[Column], positional: &'static [Column]) -> Result<Self> {
        let columns = columns.iter().copied().chain([FORMAT]).collect();
        Ok(Self { name: input.name.clone(), text: input.text()?, columns, positional })
    }

    /// The number of lines.
    pub fn length(&self) -> usize {
        self.text.lines().count()
    }

    /// Where a row is, for messages.
    pub fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.name)
    }

    /// The rows, or for each line that is none its number and the reason.
    pub fn rows(&self) -> Result<Box<dyn Iterator<Item = (usize, Result<Row>)> + '_>> {
        let rows = match self.filled_lines().next().map(|(_, text)| text) {
            Some(text) if text.starts_with('{') => self.json_rows(),
            Some(text) if text == "[" || text.starts_with("[{") => {
                return Err(bad_input!(
                    "{} is one JSON array; write one object a line (JSON Lines)",
                    self.name
                ));
            }
            _ => self.text_rows()?,
        };
        let current = |row: Row| match row.get(FORMAT).map(|_| row.number::<u32>(FORMAT)).transpose()? {
            Some(version) if version > VERSION => {
                Err(bad_input!("format version {version} needs a newer hilbert12"))
            }
            _ => Ok(row),
        };
        let mut rows = rows.map(move |(line, row)| (line, row.and_then(current))).peekable();
        rows.peek().ok_or_else(|| bad_input!("{} has no rows", self.name))?;
        Ok(Box::new(rows))
    }

    /// Reads every row, and stops at the first bad line.
    pub fn read<T>(&self, read: impl Fn(&Row) -> Result<T>) -> Result<Vec<(usize, T)>> {
        let item = |(line, row): (usize, Result<Row>)| {
            row.and_then(|row| Ok((line, read(&row)?))).map_err(|error| error.within(self.place(line)))
        };
        self.rows()?.map(item).collect()
    }

    /// For each heading, the name of its column. A second `p` may be a polynomial `P`.
    fn names(&self, headings: &[String]) -> Vec<Option<&'static str>> {
        let mut names = Vec::new();
        for heading in headings {
            let heading = plain(heading.trim_start_matches('#')).to_lowercase().replace([' ', '-'], "_");
            let named =
                || self.columns.iter().filter(|column| column.contains(&heading.as_str())).map(|c| c[0]);
            let free = || named().filter(|name| !names.contains(&Some(*name)));
            let name = free().find(|name| *name == heading).or(free().next()).or(named().next());
            names.push(name);
        }
        // Failing its own heading, D or p may have a short description, such as `prime (p)`.
        for column in [D, P].into_iter().filter(|column| self.columns.contains(column)) {
            let describes = |heading: &String| {
                let heading = heading.to_lowercase();
                let words: Vec<&str> =
                    heading.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
                let known =
                    |word: &&str| column.contains(word) || ["inert", "fundamental", "the"].contains(word);
                words.iter().all(known) && words.iter().any(|word| column.contains(word))
            };
            let place =
                headings.iter().zip(&names).position(|(heading, name)| name.is_none() && describes(heading));
            if let Some(place) = place.filter(|_| !names.contains(&Some(column[0]))) {
                names[place] = Some(column[0]);
            }
        }
        names
    }

    fn row(names: &[Option<&'static str>], cells: Vec<String>) -> Result<Row> {
        if let Some(extra) = cells.iter().skip(names.len()).find(|cell| !cell.is_empty()) {
            return Err(bad_input!("the cell {} belongs to no column", excerpt(extra)));
        }
        let cells = cells.into_iter().chain(std::iter::repeat(String::new()));
        let mut row = Row { cells: Vec::new(), others: Vec::new() };
        for (name, cell) in names.iter().zip(cells) {
            match name {
                Some(name) => row.cells.push((name, cell)),
                None => row.others.push(cell),
            }
        }
        match row.cells.iter().find(|(name, cell)| row.cells.iter().any(|(n, c)| n == name && c != cell)) {
            Some((name, _)) => Err(bad_input!("two columns named {name} disagree")),
            None => Ok(row),
        }
    }

    fn json_rows(&self) -> Box<dyn Iterator<Item = (usize, Result<Row>)> + '_> {
        let read = |text: &str| {
            let object: serde_json::Map<_, _> =
                serde_json::from_str(text).map_err(|_| bad_input!("this is not one whole JSON object"))?;
            let cell = |value| match value {
                serde_json::Value::Null => String::new(),
                serde_json::Value::String(text) => text.trim().into(),
                other => other.to_string(),
            };
            let (keys, cells): (Vec<_>, _) =
                object.into_iter().map(|(key, value)| (key, cell(value))).unzip();
            Self::row(&self.names(&keys), cells)
        };
        Box::new(self.filled_lines().map(move |(line, text)| (line, read(text))))
    }

    fn filled_lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty() && !is_comment(text))
    }
}
