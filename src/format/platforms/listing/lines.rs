//! Sorts a listing's `path:value` lines, which come in no order, into its folders and files.

use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::text::quoted;
use std::collections::BTreeMap;

const FOLDER: &str = "energy_model/";
/// How the folder of a level starts: in later kernels, and in early ones.
pub const LEVEL_FOLDERS: [&str; 2] = ["ps:", "cs:"];
/// A file is told from its first bytes.
const HEAD: usize = 20_000;

/// The files of one folder, by name.
pub type Files<'a> = BTreeMap<&'a str, &'a str>;

#[derive(Default)]
pub struct Domain<'a> {
    pub files: Files<'a>,
    /// By the folder's name.
    pub levels: BTreeMap<&'a str, Files<'a>>,
}

#[derive(Default)]
pub struct Listing<'a> {
    pub domains: BTreeMap<&'a str, Domain<'a>>,
    /// By the CPU's folder.
    pub capacities: Files<'a>,
}

/// Whether the text starts as a listing, and not as a workflow.
pub fn recognises(bytes: &[u8]) -> bool {
    let head = plain_text(&bytes[..bytes.len().min(HEAD)]);
    let is_of_level =
        |line: &str| entry(line).is_some_and(|entry| matches!(entry, Entry::OfLevel { .. }));
    let lines = || head.lines().filter(|line| !line.trim().is_empty());
    lines().any(is_of_level) && 2 * lines().filter_map(entry).count() >= lines().count().min(8)
}

/// A listing is ASCII, so this also undoes UTF-16. It drops the codes with which grep colours its output.
pub fn plain_text(bytes: &[u8]) -> String {
    const ESCAPE: u8 = 0x1b;
    let (mut text, mut is_in_code) = (String::new(), false);
    for &byte in bytes {
        match byte {
            ESCAPE => is_in_code = true,
            _ if is_in_code => is_in_code = !byte.is_ascii_alphabetic(),
            b'\r' => text.push('\n'),
            1..=0x7f => text.push(byte.into()),
            _ => {}
        }
    }
    text
}

enum Entry<'a> {
    Capacity {
        cpu: &'a str,
        value: &'a str,
    },
    OfDomain {
        domain: &'a str,
        file: &'a str,
        value: &'a str,
    },
    OfLevel {
        domain: &'a str,
        level: &'a str,
        file: &'a str,
        value: &'a str,
    },
}

/// `None` for a prompt, the command itself, or a complaint of grep's.
fn entry(line: &str) -> Option<Entry<'_>> {
    let (path, value) = line.trim().rsplit_once(':')?;
    if path.contains(' ') || value.contains(['/', ' ', '$', '#']) {
        return None;
    }
    if let Some(folder) = path.strip_suffix("/cpu_capacity") {
        return Some(Entry::Capacity {
            cpu: folder.rsplit('/').next()?,
            value,
        });
    }
    let inside = path
        .split_once(FOLDER)
        .map_or(path.trim_start_matches("./"), |(_, inside)| inside);
    let is_level = |folder: &str| LEVEL_FOLDERS.iter().any(|start| folder.starts_with(start));
    match inside
        .trim_start_matches('/')
        .splitn(4, '/')
        .collect::<Vec<_>>()[..]
    {
        [domain, level, file] if is_level(level) => Some(Entry::OfLevel {
            domain,
            level,
            file,
            value,
        }),
        [domain, file] if !is_level(file) && file != "ps" && file != "cs" => {
            Some(Entry::OfDomain {
                domain,
                file,
                value,
            })
        }
        _ => None,
    }
}

impl<'a> Listing<'a> {
    pub fn of(text: &'a str) -> Result<Self> {
        /// Beside the clusters there is room for GPUs and the like.
        const MOST_DOMAINS: usize = 2 * limits::CLUSTERS.most;
        let mut listing = Self::default();
        for (line, entry) in text.lines().filter_map(|line| Some((line, entry(line)?))) {
            let (files, file, value) = match entry {
                Entry::Capacity { cpu, value } => (&mut listing.capacities, cpu, value),
                Entry::OfDomain {
                    domain,
                    file,
                    value,
                } => (
                    &mut listing.domains.entry(domain).or_default().files,
                    file,
                    value,
                ),
                Entry::OfLevel {
                    domain,
                    level,
                    file,
                    value,
                } => {
                    let levels = &mut listing.domains.entry(domain).or_default().levels;
                    limits::LEVELS
                        .check(levels.len() + usize::from(!levels.contains_key(level)))?;
                    (levels.entry(level).or_default(), file, value)
                }
            };
            if files
                .insert(file, value)
                .is_some_and(|earlier| earlier != value)
            {
                let path = line
                    .trim()
                    .rsplit_once(FOLDER)
                    .map_or(line, |(_, inside)| inside);
                refuse!(
                    "{} contradicts an earlier line; give the listing of one board",
                    quoted(path)
                );
            }
            if listing.domains.len() > MOST_DOMAINS {
                return Err(limits::CLUSTERS.exceeded());
            }
        }
        Ok(listing)
    }
}
