//! A file's first rows, under what each field was taken for.

use crate::format::import::assumptions::Assumptions;
use crate::format::import::file_format::{FORMATS, Format};
use crate::format::import::reading::{
    Answer, Choice, FieldPreview, Preview, Reading, Role, SheetChoice,
};
use crate::model::text::{counted, sentence, shortened};
use crate::state::import::Attempt;
use crate::ui::widgets::{Select, button, checkbox, options};
use yew::prelude::*;

const LONGEST_HEADING: usize = 40;

type Change<T> = Box<dyn Fn(&mut Assumptions, T)>;

/// Changes the assumptions, and has the files read again.
#[derive(Clone)]
struct Corrector {
    assumptions: Assumptions,
    reread: Callback<Assumptions>,
}

impl Corrector {
    /// The change is boxed, so that the download has this once.
    fn on<T: 'static>(&self, change: Change<T>) -> Callback<T> {
        let Self {
            assumptions,
            reread,
        } = self.clone();
        Callback::from(move |input| {
            let mut changed = assumptions.clone();
            change(&mut changed, input);
            reread.emit(changed);
        })
    }
}

/// Choices name the fields of the sheets that they were made on.
fn choose_sheets(assumptions: &mut Assumptions, sheets: Vec<String>) {
    assumptions.choices.clear();
    assumptions.times_from.clear();
    assumptions.sheets = sheets;
}

pub fn view(attempt: &Attempt, reread: &Callback<Assumptions>) -> Html {
    let corrector = Corrector {
        assumptions: attempt.assumptions.clone(),
        reread: reread.clone(),
    };
    let reading = &attempt.reading;
    html! {
        <>
            if let Some(question) = &reading.question {
                <div class="question" role="alert">
                    <p>{ sentence(&question.text) }</p>
                    { for question.answers.iter().map(|answer| answer_button(answer, &corrector)) }
                </div>
            }
            if reading.catalogue.len() > 1 {
                { catalogue(reading, &corrector) }
            }
            if reading.sheets.len() > 1 { { sheets(reading, &corrector) } }
            if !reading.tables.is_empty() {
                <div class="previews">{ for reading.tables.iter().map(|table| preview(table, reading, &corrector)) }</div>
            }
        </>
    }
}

fn answer_button(answer: &Answer, corrector: &Corrector) -> Html {
    let Answer {
        label,
        choices,
        sheets,
        times_from,
        leave_out,
        format,
    } = answer.clone();
    let settle = corrector.on(Box::new(move |assumptions, _| {
        if !sheets.is_empty() {
            choose_sheets(assumptions, sheets.clone());
        }
        assumptions.times_from.extend(times_from.clone());
        assumptions.leave_out.extend(&leave_out);
        assumptions.format = format.or(assumptions.format);
        choices
            .iter()
            .for_each(|choice| choice.clone().add_to(&mut assumptions.choices));
    }));
    button(&shortened(&label, LONGEST_HEADING), settle)
}

fn sheets(reading: &Reading, corrector: &Corrector) -> Html {
    let read: Vec<String> = reading
        .sheets
        .iter()
        .filter(|sheet| sheet.is_read)
        .map(|sheet| sheet.name.clone())
        .collect();
    if !reading.joins_sheets {
        let chosen = read.first().cloned().unwrap_or_default();
        let names = reading
            .sheets
            .iter()
            .map(|sheet| (sheet.name.as_str(), sheet.name.as_str()));
        let on_change = corrector.on(Box::new(|assumptions, name| {
            choose_sheets(assumptions, vec![name])
        }));
        return html! {
            <div class="fields"><Select name="sheet" label="Graph to read" value={chosen.clone()} {on_change}>{ options(names, &chosen) }</Select></div>
        };
    }
    let boxes = reading.sheets.iter().map(|sheet| {
        let mut toggled: Vec<String> = read
            .iter()
            .filter(|name| **name != sheet.name)
            .cloned()
            .collect();
        toggled.extend((!sheet.is_read).then(|| sheet.name.clone()));
        let toggle = corrector.on(Box::new(move |assumptions, _| {
            choose_sheets(assumptions, toggled.clone())
        }));
        checkbox(html! { &sheet.name }, sheet.is_read, toggle)
    });
    html! { <div class="sheets row" role="group" aria-label="Sheets to read"><span>{ "Sheets to read" }</span>{ for boxes }</div> }
}

/// The last link that is ticked is the one.
fn catalogue(reading: &Reading, corrector: &Corrector) -> Html {
    let word = |part: &SheetChoice| part.name.split(' ').next().unwrap_or_default().to_owned();
    let boxes = reading.catalogue.iter().map(|part| {
        let others = reading
            .catalogue
            .iter()
            .filter(|other| other.is_read && *other != part);
        let taken = Vec::from_iter(others.chain((!part.is_read).then_some(part)).map(word));
        let toggle = corrector.on(Box::new(move |assumptions, _| {
            assumptions.choices.clear();
            assumptions.take = taken.clone();
        }));
        checkbox(
            html! { shortened(&part.name, LONGEST_HEADING) },
            part.is_read,
            toggle,
        )
    });
    html! { <div class="sheets row" role="group" aria-label="Parts to take"><span>{ "Parts to take" }</span>{ for boxes }</div> }
}

/// For one file whose format its name does not settle, or that the user has set.
pub fn format_menu(attempt: &Attempt, reread: &Callback<Assumptions>) -> Option<Html> {
    let ([source], assumptions) = (&attempt.sources[..], attempt.assumptions.clone()) else {
        return None;
    };
    let format = attempt
        .reading
        .format
        .filter(|&format| source.format() != Some(format))?;
    let on_change = reread.reform(move |word: String| {
        let mut changed = Assumptions {
            format: Format::parse(&word).ok(),
            ..assumptions.clone()
        };
        choose_sheets(&mut changed, Vec::new());
        changed
    });
    let formats = FORMATS.iter().map(|(own, ..)| (own.word(), own.name()));
    Some(
        html! { <Select name="format" label="Read as" value={format.word()} {on_change}>{ options(formats, format.word()) }</Select> },
    )
}

fn role_menu(
    field: &FieldPreview,
    table: &Preview,
    reading: &Reading,
    corrector: &Corrector,
) -> Html {
    let namesakes = reading
        .tables
        .iter()
        .flat_map(|table| &table.fields)
        .filter(|other| other.name == field.name);
    let label = match namesakes.count() {
        1 => format!("Take {} as", field.name),
        _ => format!("Take {} of {} as", field.name, table.title),
    };
    let (title, name) = (table.title.clone(), field.name.clone());
    let on_change = corrector.on(Box::new(move |assumptions, word: String| {
        if let Ok(role) = Role::parse(&word) {
            Choice {
                table: Some(title.clone()),
                field: name.clone(),
                role,
            }
            .add_to(&mut assumptions.choices);
        }
    }));
    let roles = table.roles.iter().map(|role| (role.word(), role.meaning()));
    html! { <Select name="role" {label} value={field.role.word()} {on_change}>{ options(roles, field.role.word()) }</Select> }
}

fn preview(table: &Preview, reading: &Reading, corrector: &Corrector) -> Html {
    let class = |field: &FieldPreview| (field.role == Role::Ignored).then_some("unused");
    let heading = |field: &FieldPreview| {
        html! {
            <th scope="col" class={class(field)}>
                <b title={field.name.clone()}>{ shortened(&field.name, LONGEST_HEADING) }</b>
                { role_menu(field, table, reading, corrector) }
            </th>
        }
    };
    let row = |row: usize| {
        let cell = |field: &FieldPreview| html! { <td class={class(field)}>{ field.samples.get(row).cloned().unwrap_or_default() }</td> };
        html! { <tr>{ for table.fields.iter().map(cell) }</tr> }
    };
    html! {
        <div class="preview">
            <table>
                <caption>{ format!("{}, {}", table.title, counted(table.rows, "row")) }</caption>
                <thead><tr>{ for table.fields.iter().map(heading) }</tr></thead>
                <tbody>{ for (0..table.rows.min(Preview::ROWS)).map(row) }</tbody>
            </table>
        </div>
    }
}
