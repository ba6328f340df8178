//! What users have stored must open in every later release. Never change these fixtures or figures.

use crate::instances::fixture;
use dagwatt::Project;

#[test]
fn a_version_1_file_opens_whole() {
    let text = fixture("v1/project.json");
    assert_eq!(Project::read(text.as_bytes()).unwrap().to_json(), text);
}

/// Links hold only a generator's recipe, so its output is a stored format.
#[test]
fn generators_are_pinned() {
    let fingerprint = |shape, size| {
        let file: serde_json::Value =
            serde_json::from_str(&Project::generate(shape, size, 32, 7).unwrap().to_json())
                .unwrap();
        let text = format!("{}{}{}", file["processors"], file["tasks"], file["edges"]);
        let fnv = text.bytes().fold(0x811c_9dc5u32, |hash, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        (
            file["tasks"].as_array().unwrap().len(),
            file["edges"].as_array().unwrap().len(),
            fnv,
        )
    };
    let all = [
        fingerprint("fft", 5),
        fingerprint("gauss", 20),
        fingerprint("layered", 50),
        fingerprint("fork-join", 30),
    ];
    assert_eq!(
        all,
        [
            (223, 382, 3803101977),
            (209, 379, 4183354037),
            (50, 76, 876290059),
            (30, 50, 3185595087)
        ]
    );
}
