//! Excel workbooks. LibreOffice saved the fixtures, but for the one whose formula was never worked out.

use crate::bad_input::assert_refused;
use crate::command_line::run;
use crate::common::seeded;
use crate::formats::{assert_refused_or_valid, changes, damaged};
use crate::readings::{outline, spelt_out};
use dagwatt::Project;
use proptest::prelude::*;
use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const KITCHEN: &[u8] = include_bytes!("../fixtures/formats/kitchen.xlsx");
const TASKS: &str = "xl/worksheets/sheet2.xml";
const STRINGS: &str = "xl/sharedStrings.xml";

/// The kitchen with one part changed.
fn with_part(name: &str, change: impl FnOnce(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(KITCHEN)).unwrap();
    let (mut writer, mut content) = (ZipWriter::new(Cursor::new(Vec::new())), Vec::new());
    archive
        .by_name(name)
        .unwrap()
        .read_to_end(&mut content)
        .unwrap();
    let changed = archive.index_for_name(name).unwrap();
    for index in (0..archive.len()).filter(|&index| index != changed) {
        writer
            .raw_copy_file(archive.by_index(index).unwrap())
            .unwrap();
    }
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(1));
    writer.start_file(name, options).unwrap();
    writer.write_all(&change(content)).unwrap();
    writer.finish().unwrap().into_inner()
}

fn with_text(name: &str, old: &str, new: &str) -> Vec<u8> {
    with_part(name, |content| {
        let text = String::from_utf8(content).unwrap();
        assert!(text.contains(old));
        text.replacen(old, new, 1).into()
    })
}

#[test]
fn sheets_that_fit_together_are_joined_and_the_rest_are_reported() {
    let run = run("convert @formats/kitchen.xlsx");
    assert_eq!(outline(&run.out), spelt_out("TIMES | WEIGHTS"));
    assert!(run.out.contains("Zoë"));
    for words in [
        "hidden sheets \"Old\"",
        "sheets \"Notes\"",
        "ignored: the tasks' \"Cost\"",
    ] {
        assert!(run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn rival_sheets_are_a_question() {
    let asked = run("convert @formats/plans.xlsx");
    assert!(
        asked.status == 2
            && asked.err.contains("--sheet Monday")
            && asked.err.contains("--sheet Tuesday")
    );
    // An hour and a half, and 26 hours; and a sum that a float holds as 0.30000000000000004.
    for (sheet, expected) in [
        ("monday", "5400 93600 | 0>1"),
        ("2", "1.5 0.3 2 | 0>1 0>2 1>2"),
    ] {
        assert_eq!(
            outline(
                &run(&format!(
                    "convert @formats/plans.xlsx --sheet {sheet} --leave-out dates"
                ))
                .out
            ),
            expected
        );
    }
}

#[test]
fn a_formula_with_no_value_is_a_warning() {
    assert!(
        run("convert @formats/uncalculated.xlsx")
            .err
            .contains("warning: 1 formula with no saved value")
    );
    assert!(!run("convert @formats/kitchen.xlsx").err.contains("formula"));
}

#[test]
fn a_workbook_that_asks_for_too_much_memory_is_refused() {
    const SIZE: u32 = 65 << 20;
    let mut bomb = with_part(TASKS, |_| vec![b' '; SIZE as usize]);
    assert_refused(&bomb, &["64 MB) once expanded"]);
    while let Some(place) = bomb
        .windows(4)
        .position(|bytes| bytes == SIZE.to_le_bytes())
    {
        bomb[place..place + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert_refused(&bomb, &["damaged"]);
    assert_refused(
        with_text(STRINGS, "uniqueCount=\"", "uniqueCount=\"9999999999"),
        &["1,500,000 elements"],
    );
}

#[test]
fn a_reference_that_is_off_the_sheet_is_refused() {
    let changes = [
        ("<c r=\"C4\"", "<c r=\"C4294967300\""),
        ("<c r=\"C4\"", "<c r=\"CCCCCCCC4\""),
        ("<row r=\"4\"", "<row r=\"99999999999\""),
        ("<dimension ref=\"A1", "<dimension ref=\"Z1"),
    ];
    for (old, new) in changes {
        assert_refused(with_text(TASKS, old, new), &["damaged", "there is no cell"]);
    }
}

#[test]
fn a_cell_in_the_far_corner_costs_nothing() {
    let far_corner = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>";
    let project = Project::read(&with_text(TASKS, "</sheetData>", far_corner)).unwrap();
    assert_eq!(outline(&project.to_json()), spelt_out("TIMES | WEIGHTS"));
}

#[test]
fn a_workbook_cut_off_anywhere_is_refused() {
    for end in (4..KITCHEN.len()).step_by(97) {
        assert!(
            Project::read(&KITCHEN[..end])
                .unwrap_err()
                .to_string()
                .contains("damaged")
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_workbook_is_refused_or_schedules_validly(
        part in proptest::sample::select(vec![TASKS, STRINGS, "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels", ""]),
        changes in changes(),
    ) {
        assert_refused_or_valid(&match part {
            "" => damaged(KITCHEN.into(), changes),
            part => with_part(part, |content| damaged(content, changes)),
        });
    }
}
