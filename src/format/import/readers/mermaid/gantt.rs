//! Mermaid's Gantt charts. A task starts after others, on a date, or else after the one above it.

use super::syntax::plain;
use crate::format::import::context::Context;
use crate::format::import::fields::{Graph, Role, list, number};
use crate::format::import::omission::Omission;
use crate::format::import::readers::lines::Lines;
use crate::model::error::{At, Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use crate::model::time_unit::TimeUnit::{self, Day, Hour, Millisecond, Minute, Second};
use std::collections::HashMap;

const TAGS: [&str; 4] = ["active", "done", "crit", "milestone"];
const SETTINGS: &str = "section axisformat tickinterval todaymarker weekday weekend includes click topaxis acctitle: accdescr:";

/// Its times are in seconds.
struct Bar<'a> {
    line: usize,
    id: String,
    label: &'a str,
    after: Vec<String>,
    date: Option<f64>,
    length: f64,
}

/// In seconds from a fixed day. `format` gives the order of the parts, as in `DD.MM.YYYY HH:mm`.
fn moment(text: &str, format: &str) -> Option<f64> {
    let parts = text.split(|letter: char| !letter.is_ascii_digit());
    let mut parts = parts.filter(|part| !part.is_empty());
    let keys = format.split(|letter: char| !letter.is_alphabetic());
    let (mut year, mut month, mut day, mut seconds) = (2000, 1, 1, 0.0);
    for (key, part) in keys.filter(|key| !key.is_empty()).zip(parts.by_ref()) {
        let part = part.parse::<u32>().ok()?;
        match key {
            "YYYY" | "YY" => year = i64::from(part),
            "MM" | "M" if part <= 12 => month = i64::from(part),
            "DD" | "D" if part <= 31 => day = i64::from(part),
            "HH" | "H" => seconds += f64::from(part) * 3600.0,
            "mm" | "m" => seconds += f64::from(part) * 60.0,
            "ss" | "s" | "X" => seconds += f64::from(part),
            "SSS" | "x" => seconds += f64::from(part) / 1e3,
            _ => return None,
        }
    }
    // The year is counted from March, so that a leap day comes last.
    let (year, month) = (year - i64::from(month < 3), (month + 9) % 12);
    let days =
        365 * (year - 2000) + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let is_date = text.starts_with(|first: char| first.is_ascii_digit())
        && !text.contains(char::is_alphabetic);
    (is_date && parts.next().is_none()).then_some(days as f64 * Day.seconds() + seconds)
}

/// Of `3d` or `1.5h`, with its unit.
fn length(text: &str) -> Option<(f64, TimeUnit)> {
    let amount = text.trim_end_matches(char::is_alphabetic);
    let unit = TimeUnit::spelt(&text[amount.len()..]).filter(|_| !text.ends_with('M'))?;
    Some((unit.convert(number(amount).ok()?, Second), unit))
}

#[derive(Default)]
struct Chart<'a> {
    bars: Vec<Bar<'a>>,
    /// By id: when the bar ends, if that is known by then.
    ends: HashMap<String, Option<f64>>,
    date_format: Option<&'a str>,
    /// The smallest that a length is in.
    unit: Option<TimeUnit>,
    has_end_dates: bool,
}

impl<'a> Chart<'a> {
    /// From `Serve :crit, id, after a b, 3d`.
    fn add(&mut self, line: usize, statement: &'a str) -> Result<()> {
        let (label, details) = statement.split_once(':').unwrap_or((statement, ""));
        let details = details.split(',').map(str::trim);
        let details = details.skip_while(|word| TAGS.contains(word));
        let numbered = format!("task{}", self.bars.len() + 1);
        let (id, start, end) = match Vec::from_iter(details.take(4))[..] {
            [end] if !end.is_empty() => (numbered, "", end),
            [start, end] => (numbered, start, end),
            [id, start, end] => (id.into(), start, end),
            _ => refuse!("expected a task such as \"Boil :b, after a, 3d\""),
        };
        let format = self.date_format.unwrap_or("YYYY-MM-DD");
        let date_of = |text| match moment(text, format) {
            Some(date) => Ok(date),
            None => refuse!(
                "expected a length such as 3d or a date in digits as {format}, but found {}",
                quoted(text)
            ),
        };
        let above = self.bars.last().map(|bar| bar.id.clone());
        let (after, date): (Vec<String>, _) = match start.strip_prefix("after ") {
            Some(ids) => (ids.split_whitespace().map(String::from).collect(), None),
            None if start.is_empty() => (Vec::from_iter(above), None),
            None => (Vec::new(), Some(date_of(start)?)),
        };
        let ends: Option<Vec<f64>> = after.iter().map(|id| *self.ends.get(id)?).collect();
        let begins = date.or_else(|| ends?.into_iter().reduce(f64::max));
        let length = match (length(end), begins) {
            (Some((length, unit)), _) => {
                self.unit = self.unit.into_iter().chain([unit]).min();
                length
            }
            (None, Some(begins)) => {
                self.has_end_dates = true;
                date_of(end)? - begins
            }
            _ => refuse!("expected a length such as 3d, but found {}", quoted(end)),
        };
        self.ends
            .insert(id.clone(), begins.map(|begins| begins + length));
        self.bars.push(Bar {
            line,
            id,
            label,
            after,
            date,
            length,
        });
        limits::TASKS.check(self.bars.len())
    }
}

/// The chart's statements begin at the offset `start`.
pub fn read(text: &str, start: usize, context: &mut Context) -> Result<Graph> {
    let (mut graph, mut chart, mut days_off) = (Graph::new("Mermaid"), Chart::default(), None);
    for (line, statement) in (Lines::of(text).at(start)..).zip(text[start..].lines()) {
        let statement = statement.split("%%").next().unwrap_or_default().trim();
        let (keyword, rest) = statement
            .split_once(char::is_whitespace)
            .unwrap_or((statement, ""));
        // "Section review :3d" is a task.
        let is_task = rest.contains(':')
            && keyword.starts_with(char::is_uppercase)
            && keyword.contains(char::is_lowercase);
        match keyword.to_lowercase().as_str() {
            "" => {}
            _ if is_task => chart.add(line, statement).at_line(line)?,
            "title" => graph.draft.name = Some(plain(rest)),
            "dateformat" => chart.date_format = Some(rest.trim()),
            "excludes" => days_off = Some(statement),
            "inclusiveenddates" => refuse!(
                "line {line}: dagwatt does not read inclusiveEndDates; give the tasks lengths such as 3d"
            ),
            word if SETTINGS.split(' ').any(|known| known == word) => {}
            _ => chart.add(line, statement).at_line(line)?,
        }
    }
    let dates = chart.bars.iter().filter_map(|bar| bar.date);
    let first = dates.reduce(f64::min).unwrap_or(0.0);
    let release = |bar: &Bar| bar.date.map(|date| date - first).filter(|&time| time > 0.0);
    // Lengths alone count working days, whichever are off.
    let has_dates = chart.has_end_dates || chart.bars.iter().any(|bar| release(bar).is_some());
    if let Some(statement) = days_off.filter(|_| has_dates) {
        context.omit(Omission::Dates, statement);
    }
    let is_whole =
        |unit: &TimeUnit| (chart.bars.iter()).all(|bar| bar.length % unit.seconds() == 0.0);
    let largest_whole = [Day, Hour, Minute, Second].into_iter().find(is_whole);
    let unit = chart.unit.or(largest_whole).unwrap_or(Millisecond);
    graph.draft.time_unit = Some(unit);
    for bar in &chart.bars {
        graph.add_task(bar.line, &bar.id)?;
        let (tasks, in_unit) = (&mut graph.tasks, |time| Second.convert(time, unit));
        tasks.set_own("label", Role::Label, &plain(bar.label))?;
        tasks.set_number("length", Role::Time, Some(in_unit(bar.length)))?;
        tasks.set_own("after", Role::Predecessors, &list(&bar.after))?;
        tasks.set_number("start date", Role::Release, release(bar).map(in_unit))?;
    }
    Ok(graph)
}
