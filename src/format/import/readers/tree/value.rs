//! A parsed file. Unlike serde_json's value it keeps the order of keys, and an alias is not a copy.

use crate::format::import::fields::{list, number, shown};
use crate::model::error::{At, Result, refuse};
use crate::model::text::{counted, exact, quoted};
use std::rc::Rc;

pub type Entry = (Rc<str>, Value);

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Flag(bool),
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
    Map(Rc<[Entry]>),
}

impl Value {
    /// A number if it would be written back the same, so that the id `007` stays as it is.
    pub fn of_word(word: &str) -> Self {
        match word.parse::<f64>() {
            Ok(number) if number.is_finite() && exact(number) == word => Self::Number(number),
            _ => Self::Text(word.into()),
        }
    }

    /// Empty unless it is a map.
    pub fn entries(&self) -> &[Entry] {
        match self {
            Self::Map(entries) => entries,
            _ => &[],
        }
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => &[],
        }
    }

    pub fn is_map(&self) -> bool {
        matches!(self, Self::Map(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    /// The key may be in any case. A null counts as absent.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let mut entries = self.entries().iter().rev();
        let (_, value) = entries.find(|(own, _)| own.eq_ignore_ascii_case(key))?;
        Some(value).filter(|value| **value != Self::Null)
    }

    /// Down a path of keys, with dots between.
    pub fn at(&self, path: &str) -> Option<&Self> {
        path.split('.').try_fold(self, |value, key| value.get(key))
    }

    /// Empty unless there is a list at this path.
    pub fn items_at(&self, path: &str) -> &[Self] {
        self.at(path).map_or(&[], Self::items)
    }

    /// Under the first of `keys` that it has.
    pub fn first_of(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Under the first of `keys` that it has, each of which may be a path with dots.
    pub fn number_at(&self, keys: &[&str]) -> Result<Option<f64>> {
        let found = keys.iter().find_map(|key| self.at(key));
        found
            .map(|value| number(&shown(&value.cell())).at(keys[0]))
            .transpose()
    }

    pub fn text_at(&self, keys: &[&str]) -> Result<String> {
        match self.first_of(keys) {
            Some(value) => Ok(value.cell()),
            None => refuse!("the field {} is missing", quoted(keys[0])),
        }
    }

    pub fn list_at(&self, key: &str) -> Result<&[Self]> {
        match self.get(key) {
            Some(value) if !value.is_list() => refuse!("{key}: expected a list"),
            found => Ok(found.map(Self::items).unwrap_or_default()),
        }
    }

    /// As the cell of a field. What no cell can hold is only described.
    pub fn cell(&self) -> String {
        match self {
            Self::Null => String::new(),
            Self::Flag(flag) => flag.to_string(),
            Self::Number(number) => exact(*number),
            Self::Text(text) => text.to_string(),
            Self::List(items) if items.iter().any(Self::is_map) => {
                format!("({})", counted(items.len(), "item"))
            }
            Self::List(items) => list(items.iter().map(|item| shown(&item.cell()).into_owned())),
            Self::Map(entries) => format!("({})", counted(entries.len(), "field")),
        }
    }
}
