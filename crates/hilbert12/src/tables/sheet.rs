//! Rows with named columns, from JSON Lines or from text as spreadsheets and editors save it.

use super::Input;
use super::format::VERSION;
use crate::error::{Result, bad_input};
use crate::parse::{excerpt, integer, plain};

/// A space stands for any run of white space.
const SEPARATORS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
/// The header must come within this many rows of the top.
const TITLE_ROWS: usize = 50;

/// The headings by which a column goes, in lower case. The first is its name.
pub type Column = &'static [&'static str];

pub const D: Column = &["d", "disc", "discriminant", "field"];
pub const P: Column = &["p", "prime"];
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

/// The number of a row's first line, and its cells.
type Cells = (usize, Vec<String>);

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

    fn text_rows(&self) -> Result<Box<dyn Iterator<Item = (usize, Result<Row>)> + '_>> {
        let (separator, first, names) = match self.header() {
            Some(header) => header,
            None => self.without_header()?,
        };
        let header_names = names.clone();
        let rows = self.split(separator).filter(move |(line, cells)| {
            *line >= first && !is_comment(&cells[0]) && self.names(cells) != header_names
        });
        let read = move |(line, mut cells): Cells| {
            // A polynomial in the last column has spaces of its own.
            if separator == b' ' && names.last() == Some(&Some("polynomial")) && cells.len() > names.len() {
                let rest = cells.split_off(names.len() - 1).join(" ");
                cells.push(rest);
            }
            let swallowed = |cell: &String| {
                cell.split('\n').skip(1).any(|text| is_data(text.split(char::from(separator))))
            };
            match cells.iter().any(swallowed) {
                true => (line, Err(bad_input!("a quotation mark is not closed"))),
                false => (line, Self::row(&names, cells)),
            }
        };
        Ok(Box::new(rows.map(read)))
    }

    /// The separator, the line after the header, and the columns. The header is the row near the
    /// top that names the most columns, with no data above it.
    fn header(&self) -> Option<(u8, usize, Vec<Option<&'static str>>)> {
        let mut best = None;
        for separator in SEPARATORS {
            let top: Vec<Cells> = self.split(separator).take(TITLE_ROWS).collect();
            for (i, (line, cells)) in top.iter().enumerate() {
                // A header may be written as a comment.
                let names = self.names(&cells[usize::from(separator == b' ' && cells[0] == "#")..]);
                let Some(place) = names.iter().position(|name| *name == Some(self.columns[0][0])) else {
                    continue;
                };
                let has_data = |(_, cells): &Cells| is_data(cells.get(place).map(String::as_str).into_iter());
                // A title may name columns too, but has other words and no data directly below.
                let known = names.iter().flatten().count();
                let rank = (top.get(i + 1).is_none_or(has_data), separator != b' ', known);
                let title = separator == b' ' && 2 * known < names.len();
                if !title
                    && !top[..i].iter().any(|row| has_data(row) && row.1.len() >= names.len().min(2))
                    && best.as_ref().is_none_or(|(r, _)| rank > *r)
                {
                    best = Some((rank, (separator, line + 1, names)));
                }
            }
        }
        best.map(|(_, header)| header)
    }

    fn without_header(&self) -> Result<(u8, usize, Vec<Option<&'static str>>)> {
        let mut names: Vec<_> = self.positional.iter().map(|column| Some(column[0])).collect();
        let is_title = |text: &str| {
            let words = text
                .split(|c: char| !c.is_alphabetic())
                .filter(|word| word.len() > 3 && !word.eq_ignore_ascii_case("sqrt"));
            let cells = text.split([',', ';', '\t', '|']).filter(|cell| !cell.trim().is_empty()).count();
            cells == 0
                || is_comment(text.split([',', ';', '\t', '|']).next().unwrap_or(text))
                || text.starts_with("sep=")
                || (cells == 1 && words.count() > 0)
        };
        let Some((first, text)) = (1..).zip(self.text.lines()).find(|(_, text)| !is_title(text)) else {
            return Err(bad_input!("{} has no rows", self.name));
        };
        let unquoted: String = text.split(['"', '[', ']']).step_by(2).collect();
        // A comma may also group digits, and a space may be part of a lone polynomial.
        let lone = text.contains(['^', '(']) && text.parse::<crate::Discriminant>().is_ok();
        let separator = [b';', b'\t', b'|', b',', b' ']
            .into_iter()
            .find(|&s| !lone && unquoted.trim().contains(char::from(s)));
        let separator = separator.unwrap_or(b',');
        if !is_data(text.split(char::from(separator))) {
            let wanted = names.iter().flatten().copied().collect::<Vec<_>>().join(", ");
            return Err(bad_input!(
                "{}: {} is neither a row nor a header with the columns {wanted}",
                self.place(first),
                excerpt(text)
            ));
        }
        names.truncate(
            self.split(separator).find(|(line, _)| *line >= first).map_or(1, |(_, cells)| cells.len()),
        );
        Ok((separator, first, names))
    }

    /// The rows that are not blank.
    fn split(&self, separator: u8) -> Box<dyn Iterator<Item = Cells> + '_> {
        // A rule such as |---|---| counts as blank.
        let filled = |(_, cells): &Cells| {
            cells.iter().any(|cell| !cell.is_empty() && !cell.trim_matches(':').starts_with("---"))
        };
        if separator == b' ' {
            // A list such as [0, 0, 1, -1, 0] is one cell.
            let cells = |text: &str| {
                without_remark(text).replace(", ", ",").split_whitespace().map(unwrapped).collect()
            };
            return Box::new((1..).zip(self.text.lines().map(cells)).filter(filled));
        }
        let bytes = self.text.as_bytes();
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(bytes);
        let (mut line, mut counted) = (1, 0);
        let numbered = move |record: csv::StringRecord| {
            // The reader's position is before the blank lines that it skipped.
            let after = record.position().map_or(0, |position| position.byte() as usize);
            let start = after + bytes[after..].iter().take_while(|&&b| b == b'\n').count();
            line += bytes[counted..start].iter().filter(|&&b| b == b'\n').count();
            counted = start;
            (line, record.iter().map(unwrapped).collect())
        };
        Box::new(
            reader
                .into_records()
                .map(|record| record.expect("the text is valid UTF-8"))
                .map(numbered)
                .filter(filled),
        )
    }
}

/// Whether a row with this first cell is a comment, or the fence round a pasted block.
/// A spreadsheet's errors, such as #N/A and #####, are neither.
fn is_comment(cell: &str) -> bool {
    let error = |rest: &str| {
        let shouted =
            rest.contains(char::is_uppercase) && !rest.contains(|c: char| c.is_lowercase() || c == ' ');
        shouted || (rest.len() > 2 && rest.chars().all(|c| c == '#'))
    };
    cell.starts_with("```") || cell.strip_prefix('#').is_some_and(|rest| !error(rest))
}

fn is_data<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    cells.any(|cell| {
        integer(&unwrapped(cell)).is_some() || unwrapped(cell).parse::<crate::Discriminant>().is_ok()
    })
}

fn without_remark(text: &str) -> &str {
    text.split_once(" # ").map_or(text, |(data, _)| data)
}

/// A cell without the marks by which spreadsheets keep text from being taken for a number.
fn unwrapped(cell: &str) -> String {
    let cell = without_remark(cell.trim());
    let cell = cell.strip_prefix('=').filter(|rest| rest.starts_with('"')).unwrap_or(cell);
    cell.trim_matches(['"', '\'', '“', '”', '‘', '’', '\u{200b}']).trim().into()
}
