//! Writes JSON as dagwatt's files have it: a line for each field of the whole, and for each object in a list.

use crate::model::text::exact;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io::{Result, Write};

pub fn write(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let mut serializer = Serializer::with_formatter(&mut bytes, Layout::default());
    // Neither a vector nor dagwatt's structs can fail.
    let _ = value.serialize(&mut serializer);
    String::from_utf8(bytes).unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Object,
    List,
    ListOfObjects,
}

#[derive(Default)]
struct Layout {
    open: Vec<Open>,
}

impl Layout {
    fn new_line(&self) -> String {
        let lists = self
            .open
            .iter()
            .filter(|&&open| open == Open::ListOfObjects);
        format!("\n{}", "  ".repeat(1 + lists.count()))
    }
}

impl Formatter for Layout {
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, number: f64) -> Result<()> {
        out.write_all(exact(number).as_bytes())
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        self.open.push(Open::List);
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> Result<()> {
        out.write_all(match self.open.last() {
            _ if first => b"",
            Some(Open::ListOfObjects) => b",",
            _ => b", ",
        })
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        if self.open.pop() == Some(Open::ListOfObjects) {
            out.write_all(self.new_line().as_bytes())?;
        }
        out.write_all(b"]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        if let Some(list @ (Open::List | Open::ListOfObjects)) = self.open.last_mut() {
            *list = Open::ListOfObjects;
            out.write_all(self.new_line().as_bytes())?;
        }
        self.open.push(Open::Object);
        out.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> Result<()> {
        out.write_all(match (self.open.len() == 1, first) {
            (true, true) => b"\n  ",
            (true, false) => b",\n  ",
            (false, true) => b"",
            (false, false) => b", ",
        })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> Result<()> {
        self.open.pop();
        out.write_all(if self.open.is_empty() { b"\n}\n" } else { b"}" })
    }
}
