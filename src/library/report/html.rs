//! Writes the report's HTML. All text passes through one escape, and the page may run and fetch nothing.

use crate::chart::svg::escape;
use crate::format::export::cell::Cell;
use crate::format::export::table::{Table, column_title};
use crate::model::text::sentence;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { max-width: 182mm; margin: 2rem auto; padding: 0 1rem; color: #1b2430; background: #fff; font: 10.5pt/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h2 { margin: 1.4em 0 0.3em; font-size: 1.15em; break-after: avoid; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 14px 2px 0; border-bottom: 1px solid #e3e7ed; text-align: left; vertical-align: top; }
th { white-space: nowrap; }
.number { text-align: right; }
figure { margin: 1em 0; }
figure, tr, li { break-inside: avoid; }
svg { max-width: 100%; height: auto; }
figcaption, .note { margin: 0 0 0.3em; color: #5a6575; break-after: avoid; }
.met { color: #127a4b; font-weight: 600; }
.missed { color: #c2302a; font-weight: 600; }
@media print { body { margin: 0; padding: 0; } }
</style>
"#;

pub struct Html(String);

impl Html {
    pub fn new(title: &str) -> Self {
        let mut html = Self(HEAD.into());
        html.element("title", "", title);
        html.element("h1", "", title);
        html
    }

    fn element(&mut self, tag: &str, class: &str, text: &str) {
        self.0 += &match class {
            "" => format!("<{tag}>"),
            _ => format!("<{tag} class=\"{class}\">"),
        };
        escape(text, &mut self.0);
        self.0 += &format!("</{tag}>\n");
    }

    pub fn heading(&mut self, text: &str) {
        self.element("h2", "", text);
    }

    pub fn verdict(&mut self, is_met: bool, text: &str) {
        self.element("p", if is_met { "met" } else { "missed" }, text);
    }

    pub fn facts(&mut self, facts: &[(&str, String)]) {
        self.0 += "<table>\n";
        for (name, words) in facts {
            self.0 += "<tr>";
            self.element("th", "", &column_title(name));
            self.element("td", "", words);
        }
        self.0 += "</table>\n";
    }

    /// One with no rows is left out, with its title.
    pub fn table(&mut self, title: &str, note: &str, table: &Table) {
        let Some(first) = table.rows.first() else {
            return;
        };
        let class = |column: usize| {
            if matches!(first[column], Cell::Text(_)) {
                ""
            } else {
                "number"
            }
        };
        self.heading(title);
        self.element("p", "note", note);
        self.0 += "<table>\n<tr>";
        for (column, name) in table.columns.iter().enumerate() {
            self.element(
                "th",
                class(column),
                &table.heading(column, &column_title(name)),
            );
        }
        for row in 0..table.rows.len() {
            self.0 += "<tr>";
            for (column, cell) in table.shown(row).iter().enumerate() {
                self.element(
                    "td",
                    if *cell == Cell::Flag(false) {
                        "number missed"
                    } else {
                        class(column)
                    },
                    &cell.readable(),
                );
            }
        }
        self.0 += "</table>\n";
    }

    /// The charts escape their own text.
    pub fn figure(&mut self, svg: &str, caption: &str) {
        self.0.extend(["<figure>", svg]);
        self.element("figcaption", "", caption);
        self.0 += "</figure>\n";
    }

    pub fn list<'a>(&mut self, items: impl Iterator<Item = &'a String>) {
        self.0 += "<ul>\n";
        items.for_each(|item| self.element("li", "", &sentence(item)));
        self.0 += "</ul>\n";
    }

    pub fn finish(mut self) -> String {
        self.element(
            "p",
            "note",
            concat!("Made by dagwatt ", env!("CARGO_PKG_VERSION"), "."),
        );
        self.0 + "</html>\n"
    }
}
