//! A sortable table that shows a page of rows at a time.

use super::button;
use crate::algorithm::registry;
use crate::format::export::cell::Cell;
use crate::format::export::table::{Table, column_title};
use crate::model::numeric::sorted_by;
use crate::model::text::grouped;
use crate::ui::hooks::look::use_size;
use std::rc::Rc;
use yew::prelude::*;

const PAGE: usize = 100;
/// Of a table that fits its room, in the units of charts. The styles read it as `--row`.
const ROW_HEIGHT: f64 = 21.0;

#[derive(Properties, PartialEq)]
pub struct DataTableProps {
    pub label: AttrValue,
    pub table: Rc<Table>,
    /// Makes rows clickable. It is given the row's index in the table.
    #[prop_or_default]
    pub on_pick: Option<Callback<usize>>,
    #[prop_or_default]
    pub current: Option<usize>,
    /// Shows only as many rows as there is room for, where nothing should scroll.
    #[prop_or_default]
    pub fits: bool,
    #[prop_or(PAGE)]
    pub rows_at_first: usize,
}

/// Rows with nothing in the column come last either way.
fn in_order(table: &Table, column: usize, rising: bool) -> Vec<usize> {
    let mut rows = sorted_by(0..table.rows.len(), |row| table.rows[row][column].rank());
    if matches!(
        table.rows.first().map(|row| &row[column]),
        Some(Cell::Text(_))
    ) {
        let mut names = std::collections::BTreeSet::new();
        names.extend(
            rows.iter()
                .map(|&row| (table.rows[row][column].readable().to_lowercase(), row)),
        );
        rows = names.into_iter().map(|(_, row)| row).collect();
    }
    if !rising {
        rows.reverse();
    }
    let is_blank = |&row: &usize| [Cell::Empty, "".into()].contains(&table.rows[row][column]);
    let (blank, filled): (Vec<usize>, Vec<usize>) = rows.into_iter().partition(is_blank);
    [filled, blank].concat()
}

/// The heading takes a line, and so does the count of the rows left out.
fn rows_within(height: f64, rows: usize) -> usize {
    let lines = (height / ROW_HEIGHT) as usize;
    if rows < lines {
        rows
    } else {
        lines.saturating_sub(2).max(1)
    }
}

#[component]
pub fn DataTable(props: &DataTableProps) -> Html {
    let (sorting, extra, table) = (
        use_state(|| None::<(usize, bool)>),
        use_state(|| 0),
        &props.table,
    );
    let order = sorting.map_or_else(
        || (0..table.rows.len()).collect(),
        |(column, rising)| in_order(table, column, rising),
    );
    let alignment = |column: usize| {
        matches!(
            table.rows.first().map(|row| &row[column]),
            Some(Cell::Text(_))
        )
        .then_some("text")
    };
    let heading = |(column, name): (usize, &&str)| {
        let rising = sorting
            .filter(|&(sorted, _)| sorted == column)
            .map(|(_, rising)| rising);
        let sorting = sorting.setter();
        // Where room is short, a run of columns in one unit names it once.
        let unit = |column: usize| Table::measure_of(table.columns[column], table.units).title("");
        let repeats_unit =
            column > 0 && !unit(column).is_empty() && unit(column) == unit(column - 1);
        let title = if *name == "eta" {
            "Ratio η".into()
        } else if props.fits && repeats_unit {
            column_title(name)
        } else {
            table.heading(column, &column_title(name))
        };
        html! {
            <th scope="col" class={alignment(column)} aria-sort={rising.map(|rising| if rising { "ascending" } else { "descending" })}>
                { button(&title, Callback::from(move |_| sorting.set(Some((column, rising != Some(true)))))) }
            </th>
        }
    };
    let row = |index: usize| {
        let cell = |(column, cell): (usize, &Cell)| {
            let text = cell.readable();
            let is_algorithm = matches!(table.columns[column], "algorithm" | "against");
            let text = if is_algorithm {
                registry::title(&text)
            } else {
                text
            };
            let class = classes!(
                alignment(column),
                (*cell == Cell::Flag(false)).then_some("bad")
            );
            // The click reaches the row; the button is there for the keyboard.
            html! { <td {class}>if column == 0 && props.on_pick.is_some() { <button type="button">{ text }</button> } else { { text } }</td> }
        };
        html! {
            <tr onclick={props.on_pick.as_ref().map(|pick| pick.reform(move |_| index))} aria-current={(props.current == Some(index)).then_some("true")}>
                { for table.shown(index).iter().enumerate().map(cell) }
            </tr>
        }
    };
    let node = use_node_ref();
    let room = use_size(node.clone()).filter(|_| props.fits);
    let count = room.map_or(props.rows_at_first + *extra, |room| {
        rows_within(room.height, table.rows.len())
    });
    let (more, left) = (extra.clone(), table.rows.len().saturating_sub(count));
    let style = props
        .fits
        .then(|| format!("--row: calc({ROW_HEIGHT}px * var(--zoom, 1))"));
    html! {
        <div ref={node} class={classes!("scroller", props.fits.then_some("fitting"))} {style} tabindex="0" role="group" aria-label={&props.label}>
            <table class={classes!("data", props.on_pick.is_some().then_some("pickable"))}>
                <thead><tr>{ for table.columns.iter().enumerate().map(heading) }</tr></thead>
                <tbody>{ for order.into_iter().take(count).map(row) }</tbody>
            </table>
            if left > 0 && props.fits {
                <p class="hint">{ format!("and {} more", grouped(left)) }</p>
            } else if left > 0 {
                { button(&format!("Show more ({} left)", grouped(left)), Callback::from(move |_| more.set(*more + 3 * PAGE))) }
            }
        </div>
    }
}
