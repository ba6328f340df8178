//! Boards' energy models, as kernels of different ages print them.

use super::is_near;
use crate::command_line::dagwatt;
use crate::common::{fixture, heft_example, project, seeded};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

const BOARDS: [(&str, &str); 3] = [
    ("rk3399-microwatts", "rk3399"),
    ("hikey960-milliwatts", "hikey960"),
    ("juno-r0-early", "juno-r0"),
];

fn listing(name: &str) -> String {
    fixture(&format!("boards/{name}.txt"))
}

/// The project file and the notes, or the error.
fn read(listing: &str) -> (Value, String) {
    let run = dagwatt("convert @heft-example.json --platform -", listing, "1");
    (serde_json::from_str(&run.out).unwrap_or_default(), run.err)
}

/// The listings were written from the presets' figures, by the kernel's own rounding.
#[test]
fn each_listing_gives_its_chips_cores_and_levels() {
    for (name, preset) in BOARDS {
        let (board, _) = read(&listing(name));
        let chip: Value = serde_json::from_str(
            &project(&heft_example())
                .on_platform(preset)
                .unwrap()
                .to_json(),
        )
        .unwrap();
        let place = |file: &Value, core: &Value| {
            file["clusters"]
                .as_array()
                .unwrap()
                .iter()
                .position(|cluster| cluster["id"] == core["cluster"])
        };
        let cores = |file: &Value| {
            Vec::from_iter(
                file["processors"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|core| (core["id"].clone(), place(file, core))),
            )
        };
        assert_eq!(cores(&board), cores(&chip), "{name}");
        for index in 0..2 {
            let levels = |file: &Value| {
                file["clusters"][index]["levels"]
                    .as_array()
                    .unwrap()
                    .clone()
            };
            assert_eq!(levels(&board).len(), levels(&chip).len());
            for (listed, preset) in levels(&board).iter().zip(levels(&chip)) {
                assert_eq!(listed["mhz"], preset["mhz"]);
                assert!(
                    (listed["power"].as_f64().unwrap() - preset["power"].as_f64().unwrap()).abs()
                        < 1.0,
                    "{name}: {listed}"
                );
            }
            assert_eq!(board["clusters"][index]["shared_clock"], true);
        }
    }
}

#[test]
fn what_is_skipped_or_assumed_is_said() {
    let (file, notes) = read(&listing("rk3399-microwatts"));
    assert!(
        notes.contains("\"ff9a0000.gpu\", which lists no CPUs") && notes.contains("in µW"),
        "{notes}"
    );
    assert!(
        (file["clusters"][0]["speed"].as_f64().unwrap() - 485.0 * 1416.0 / 1024.0 / 1800.0).abs()
            < 1e-3
    );
    assert!(
        is_near(
            file["clusters"][0]["fault_rate"].as_f64().unwrap(),
            1e-6 / 3.6e6
        ) && file["clusters"][0]["fault_rate_assumed"] == true
    );
    let (file, notes) = read(&listing("juno-r0-early"));
    assert!(
        notes.contains("cpu_capacity is missing")
            && (file["clusters"][0]["speed"].as_f64().unwrap() - 850.0 / 1100.0).abs() < 1e-6
    );
    for relative in [
        listing("hikey960-milliwatts").replace("milliWatts", "bogoWatts"),
        listing("rk3399-microwatts").replace("flags:0x", "flags:0x4\n#"),
    ] {
        let (file, notes) = read(&relative);
        assert!(
            notes.contains("only relative") && file["units"] == json!({"time": "ms"}),
            "{notes}"
        );
    }
    let (file, _) = read(&listing("hikey960-milliwatts").replace("milliWatts", "microWatts"));
    assert_eq!(file["clusters"][1]["levels"][0]["power"], 0.243);
}

#[test]
fn a_listing_reads_the_same_however_it_was_copied() {
    let plain = listing("rk3399-microwatts");
    let command =
        "sudo grep -r . /sys/kernel/debug/energy_model/ /sys/devices/system/cpu/cpu*/cpu_capacity";
    let copies = [
        format!("rock@rock4:~$ {command}\n[sudo] password for rock: \n{plain}rock@rock4:~$ ")
            .replace('\n', "\r\n"),
        format!(
            "root@rock4:/sys/kernel/debug/energy_model# grep -r .\n{}",
            plain.replace("/sys/kernel/debug/energy_model/", "")
        ),
        format!(
            "\u{FEFF}grep: /sys/kernel/debug/energy_model/x/y: Permission denied\n{}",
            plain.replace("/sys/kernel/debug", "    /d")
        ),
        plain
            .replace("/sys", "\x1b[35m\x1b[K/sys")
            .replace("power:", "power\x1b[m\x1b[K:"),
        Vec::from_iter(plain.lines().rev()).join("\n"),
        plain.chars().flat_map(|letter| [letter, '\0']).collect(),
        plain.repeat(2),
    ];
    for copy in copies {
        assert_eq!(read(&copy), read(&plain), "{copy}");
    }
}

#[test]
fn a_damaged_listing_is_refused_by_name() {
    let plain = listing("hikey960-milliwatts");
    let without =
        |words: &str| Vec::from_iter(plain.lines().filter(|line| !line.contains(words))).join("\n");
    let cases = [
        (
            without("ps:903000/power"),
            "level \"ps:903000\": its power is missing",
        ),
        (
            without("cpu4/cpus"),
            "domain \"cpu4\": its cpus are missing",
        ),
        (without("cpu4/ps:"), "no levels"),
        (plain.replace("cpus:4-7", "cpus:3-7"), "cpu3"),
        (plain.replace("cpus:4-7", "cpus:7-4"), "run backwards"),
        (plain.replace("cpus:4-7", "cpus:4-60000"), "256 processors"),
        (
            plain.replace("power:243", "power:-243"),
            "not a whole number",
        ),
        (
            plain.replace("frequency:903000", "frequency:903"),
            "cut off",
        ),
        (plain.replace("milliWatts", "horses"), "\"horses\""),
        (
            plain.replacen("milliWatts", "bogoWatts", 1),
            "cannot be compared",
        ),
        (
            plain.clone() + &plain.replace("power:243", "power:244"),
            "contradicts",
        ),
        (
            "grep: /sys/kernel/debug/energy_model/: No such file or directory\n".into(),
            "CONFIG_ENERGY_MODEL",
        ),
    ];
    for (text, words) in cases {
        let (file, message) = read(&text);
        assert!(
            file.is_null() && message.contains(words),
            "{words}: {message}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_damage_panics_or_gives_a_project_that_does_not_open(board in 0..3_usize, place: Index, length in 0..200_usize, insert in "[:/,0-9x\n -]{0,4}") {
        let mut text = listing(BOARDS[board].0);
        let start = place.index(text.len());
        text.replace_range(start..text.len().min(start + length), &insert);
        if let Ok(moved) = project(&heft_example()).on_platform(&text) {
            prop_assert_eq!(dagwatt::Project::read(moved.to_json().as_bytes()).unwrap(), moved);
        }
    }
}

#[test]
fn powers_are_abstract_unless_the_flags_say_that_they_are_real() {
    for flags in ["0x0", "0x2", "0x7"] {
        let (file, notes) =
            read(&listing("rk3399-microwatts").replace("flags:0x3", &format!("flags:{flags}")));
        assert!(
            notes.contains("only relative") && file["units"] == json!({"time": "ms"}),
            "{flags}: {notes}"
        );
    }
}

#[test]
fn intels_placeholder_is_no_chip() {
    let domain = |cpu: usize| {
        let folder = format!("/sys/kernel/debug/energy_model/cpu{cpu}");
        let level =
            |state| format!("{folder}/ps:{state}/frequency:{state}\n{folder}/ps:{state}/power:2\n");
        format!(
            "{folder}/cpus:{cpu}\n{folder}/flags:0x6\n{}",
            String::from_iter((2..=5).map(level))
        )
    };
    let (file, error) = read(&String::from_iter((0..4).map(domain)));
    assert!(
        file.is_null() && error.contains("intel_pstate's placeholder"),
        "{error}"
    );
}
