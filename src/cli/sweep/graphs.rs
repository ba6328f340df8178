//! The graphs of a sweep, from shapes or from files. Each is made or read only when its turn comes.

use crate::cli::arguments::{Reading, Spread, Sweep};
use crate::cli::files::{self, Chosen};
use crate::format::import::source::Source;
use crate::format::link;
use crate::model::error::{Result, bad_input, refuse};
use crate::model::generate::grid::Grid;
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::project::Project;
use crate::model::text::quoted;
use crate::study::sweep::Instance;
use crate::study::sweep::files::FileGrid;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// For standard error: the word for each one's kind, and its text.
pub type Remarks = Vec<(&'static str, String)>;

pub struct Graphs {
    pub all: Box<dyn Iterator<Item = Graph> + Send>,
    pub count: u64,
    pub grid: Grid,
    /// Of the shapes or the files.
    pub names: Vec<String>,
    pub are_files: bool,
}

pub struct Graph {
    pub instance: Instance,
    origin: Origin,
    setup: Arc<Setup>,
}

enum Origin {
    Generated(Recipe),
    File(Arc<Result<Source>>),
}

struct Setup {
    grid: Grid,
    /// That of `--platform`, if it is the same for every graph.
    platform: Option<Chosen>,
}

impl Graphs {
    pub fn of(arguments: &Sweep) -> Result<Self> {
        // A shape's id wins over a file of the same name, which `./` then picks.
        let shape = |word: &PathBuf| Shape::parse(&word.to_string_lossy());
        let shapes = Vec::from_iter(arguments.graphs.iter().flat_map(shape));
        let grid = arguments.grid.grid(shapes.is_empty());
        arguments
            .reading
            .options(Spread::default())
            .assumptions()?
            .check()?;
        let setup = Arc::new(Setup {
            grid,
            platform: files::common_platform(&arguments.reading)?,
        });
        match &arguments.graphs[..] {
            words if shapes.len() == words.len() => Self::of_shapes(&shapes, setup),
            _ if !shapes.is_empty() => refuse!("name either shapes or files, and not both"),
            [only] if !only.exists() && only != Path::new("-") && !is_link(only) => refuse!(
                "{} is neither a file nor one of {}",
                quoted(&only.to_string_lossy()),
                Shape::ALL.map(Shape::id).join(", ")
            ),
            words => Self::of_files(with_folders_opened(words)?, setup),
        }
    }

    fn of_shapes(shapes: &[Shape], setup: Arc<Setup>) -> Result<Self> {
        let (recipes, grid) = (setup.grid.recipes(shapes)?, setup.grid.clone());
        let count = recipes.count;
        let all = recipes.zip(1..).map(move |(recipe, number)| Graph {
            instance: Instance::generated(number, &recipe),
            origin: Origin::Generated(recipe),
            setup: setup.clone(),
        });
        Ok(Self {
            all: Box::new(all),
            count,
            grid,
            names: shapes.iter().map(|shape| shape.id().into()).collect(),
            are_files: false,
        })
    }

    fn of_files(words: Vec<PathBuf>, setup: Arc<Setup>) -> Result<Self> {
        let (grid, of_files) = (setup.grid.clone(), FileGrid::new(setup.grid.clone())?);
        let each = of_files.graphs_per_file();
        let name = |(word, number): (&PathBuf, usize)| match is_link(word) {
            true => format!("link {number}"),
            false => word.display().to_string(),
        };
        let names = Vec::from_iter(words.iter().zip(1..).map(name));
        let of_file = move |(word, name): (PathBuf, String)| {
            let source = Arc::new(files::source(&word));
            (0..each).map(move |_| (name.clone(), source.clone()))
        };
        let graphs = words.into_iter().zip(names.clone()).flat_map(of_file);
        let all = graphs.zip(1..).map(move |((name, source), number)| Graph {
            instance: of_files.instance(number, name),
            origin: Origin::File(source),
            setup: setup.clone(),
        });
        Ok(Self {
            all: Box::new(all),
            count: each.saturating_mul(names.len() as u64),
            grid,
            names,
            are_files: true,
        })
    }
}

fn is_link(word: &Path) -> bool {
    !word.exists() && link::fragment_of(&word.to_string_lossy()).is_some()
}

/// A folder stands for its files that are not hidden, by name.
fn with_folders_opened(words: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for word in words {
        if !word.is_dir() {
            all.push(word.clone());
            continue;
        }
        let entries = word
            .read_dir()
            .map_err(|error| bad_input!("{}: cannot be read: {error}", word.display()))?;
        let shown = entries
            .flatten()
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        let mut paths = Vec::from_iter(
            shown
                .map(|entry| entry.path())
                .filter(|path| path.is_file()),
        );
        if paths.is_empty() {
            refuse!("{}: there are no files in this folder", word.display());
        }
        paths.sort();
        all.extend(paths);
    }
    Ok(all)
}

impl Graph {
    /// Its instance is left with only the factors that took effect.
    pub fn open(&mut self, flags: &Reading, remarks: &mut Remarks) -> Result<Project> {
        let Setup { grid, platform } = &*self.setup;
        let levels = self.instance.levels;
        let processors = levels[Factor::Processors as usize].map(|count| count as usize);
        let (source, spread) = match &self.origin {
            Origin::Generated(recipe) if *flags == Reading::default() => {
                return Project::from_recipe(*recipe);
            }
            Origin::Generated(recipe) => {
                let source = Source {
                    name: recipe.name(),
                    bytes: Project::from_recipe(*recipe)?.to_json().into(),
                };
                let processors =
                    processors.filter(|_| flags.platform.is_some() && platform.is_none());
                (
                    source,
                    Spread {
                        processors,
                        ..Spread::default()
                    },
                )
            }
            Origin::File(source) => {
                let (heterogeneity, seed) =
                    (levels[Factor::Heterogeneity as usize], self.instance.seed);
                (
                    Result::clone(source)?,
                    Spread {
                        processors,
                        heterogeneity,
                        seed,
                    },
                )
            }
        };
        let sources = [source];
        let chosen = match platform {
            Some(common) => Some(common.clone()),
            None => files::chosen_platform(&sources, flags, spread)?,
        };
        let opened = files::read(&sources, flags, spread, chosen)?;
        let told = files::remarks(&opened);
        let notes = Vec::from_iter(told.iter().map(|(_, text)| text.clone()));
        (self.instance).confirm(grid, &notes, opened.project.workflow.processors.len())?;
        remarks.extend(told);
        Ok(opened.project)
    }
}
