//! Numbers in cells, with a decimal point or a decimal comma and perhaps grouped digits.

use crate::model::error::{Result, refuse};
use crate::model::text::quoted;

/// A float written out in full has fewer characters.
const LONGEST_NUMBER: usize = 400;

/// How a file may write its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Decimals {
    /// With a point and no grouping, as programs do.
    #[default]
    Point,
    /// A workbook's numbers are so too, and never look grouped. Those that it holds as text may be in any form.
    Workbook,
    /// As a spreadsheet does, with this between its cells.
    Local { separator: u8 },
}

/// Whether a cell says that a task cannot run somewhere, or that there is no edge.
pub fn is_blank(cell: &str) -> bool {
    let marks = ["", "-", "–", "—", "x", "na", "n/a", "#n/a", "null", "none"];
    marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark)) || is_not_finite(cell)
}

pub fn is_not_finite(cell: &str) -> bool {
    let marks = ["nan", "inf", "infinity", "∞"];
    marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

pub fn looks_numeric(cell: &str) -> bool {
    if cell.len() > LONGEST_NUMBER || cell.starts_with(char::is_alphabetic) {
        return false;
    }
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return !cell.is_empty();
    }
    let digits = cell.replace(is_mark, "").replace('−', "-");
    digits.parse::<f64>().is_ok() && cell.contains(char::is_numeric)
}

/// Whether it groups digits, or is a decimal mark.
fn is_mark(character: char) -> bool {
    character.is_whitespace() || "'’.,".contains(character)
}

/// The decimal mark that a cell must be using, if it shows one. `1,234` shows none.
pub fn evident_mark(cell: &str) -> Option<char> {
    let (before, after) = cell.rsplit_once(['.', ','])?;
    let last = char::from(cell.as_bytes()[before.len()]);
    if before.contains(last) {
        return Some(if last == '.' { ',' } else { '.' });
    }
    let whole = before.trim_start_matches(['-', '+']);
    let could_be_grouped =
        after.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    (!could_be_grouped || after.contains(['e', 'E'])).then_some(last)
}

/// A number as programs write it.
pub fn number(text: &str) -> Result<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => refuse!("expected a number such as 12.5, but found {}", quoted(text)),
    }
}

/// Reads the numbers of one table, which all use the same decimal mark.
pub struct Numbers {
    mark: Option<char>,
    decimals: Decimals,
}

impl Numbers {
    pub fn new<'a>(cells: impl Iterator<Item = &'a str> + Clone, decimals: Decimals) -> Self {
        let mut marked = cells.filter(|cell| cell.contains(['.', ',']) && looks_numeric(cell));
        let mark = match decimals {
            Decimals::Point => Some('.'),
            Decimals::Local { .. } => marked.find_map(evident_mark),
            Decimals::Workbook => marked
                .clone()
                .filter(|cell| cell.contains(','))
                .find_map(evident_mark)
                .or_else(|| marked.find_map(evident_mark)),
        };
        Self { mark, decimals }
    }

    pub fn read(&self, cell: &str) -> Result<f64> {
        let separator = match self.decimals {
            Decimals::Local { separator } => separator,
            Decimals::Workbook if number(cell).is_err() || evident_mark(cell).is_none() => b',',
            _ => return number(cell),
        };
        if let Ok(whole) = cell.parse::<u32>() {
            return Ok(whole.into());
        }
        let mark = match (self.mark, separator == b';') {
            (Some(mark), _) => mark,
            (None, true) if cell.contains(',') => ',',
            (None, semicolons)
                if looks_numeric(cell) && cell.contains(if semicolons { '.' } else { ',' }) =>
            {
                let advice = "write it without grouping, or with another number of decimals";
                refuse!(
                    "{} could have a decimal mark or a thousands separator; {advice}",
                    quoted(cell)
                )
            }
            (None, _) => '.',
        };
        let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
        let groups: Vec<&str> = whole.split(is_mark).collect();
        let well_grouped = groups[1..].iter().all(|group| group.len() == 3)
            && (groups.len() == 1 || !groups[0].starts_with('0'));
        let point = if fraction.is_empty() { "" } else { "." };
        match number(
            &[&groups.concat(), point, fraction]
                .concat()
                .replace('−', "-"),
        ) {
            Ok(number) if well_grouped => Ok(number),
            _ => refuse!(
                "expected a number such as 12{mark}5, but found {}",
                quoted(cell)
            ),
        }
    }

    /// `None` for a blank.
    pub fn optional(&self, cell: &str) -> Result<Option<f64>> {
        (!is_blank(cell)).then(|| self.read(cell)).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cells: &[&str], separator: u8) -> Result<Vec<f64>> {
        let numbers = Numbers::new(cells.iter().copied(), Decimals::Local { separator });
        cells.iter().map(|cell| numbers.read(cell)).collect()
    }

    #[test]
    fn the_table_settles_what_one_cell_cannot() {
        assert_eq!(read(&["1.234", "2,5"], b';'), Ok(vec![1234.0, 2.5]));
        assert_eq!(read(&["1,234", "2.5"], b'\t'), Ok(vec![1234.0, 2.5]));
        assert_eq!(read(&["1,234", "1 000"], b';'), Ok(vec![1.234, 1000.0]));
        assert_eq!(
            read(&["1.234,5", "1,5E-03"], b';'),
            Ok(vec![1234.5, 0.0015])
        );
    }

    #[test]
    fn what_is_ambiguous_or_mixed_is_refused() {
        assert!(read(&["1,234"], b'\t').is_err());
        assert!(read(&["1.234"], b';').is_err());
        assert!(read(&["1,5", "2.5"], b';').is_err());
    }
}
