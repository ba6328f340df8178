//! Reading files and changing the platform, with the choices that the command line has and the report that it prints.

use crate::format::import::assumptions::Assumptions;
use crate::format::import::file_format::Format;
use crate::format::import::omission::Omission;
use crate::format::import::reading::{Answer, Choice, Reading};
use crate::format::import::{self, source::Source};
use crate::format::notes::Notes;
use crate::format::platforms;
use crate::model::carry::TimesFrom;
use crate::model::error::{Error, bad_input};
use crate::model::project::Project;
use crate::model::quantity::Quantity;
use crate::model::time_unit::TimeUnit;
use crate::model::units::Dimension;

/// How to read a file. Each is the command line's flag of that name, and has the same default.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What columns or attributes hold, such as `Days=time`.
    pub fields: Vec<String>,
    /// The sheets of a workbook, or the one of a file's graphs, by name or by number.
    pub sheets: Vec<String>,
    /// The format, such as `dot`, where a file's name and content do not show it.
    pub format: Option<String>,
    /// Which processors and link of a file's catalogue to take, such as `PROC3`.
    pub take: Vec<String>,
    /// The stated limits to do without: `lags`, `link-types`, `resources` or `dates`.
    pub leave_out: Vec<String>,
    /// The unit of times that have none, such as `us`.
    pub time_unit: Option<String>,
    /// A platform's id, or the text of a board's listing.
    pub platform: Option<String>,
    /// Whose times that platform's processors take, such as `cpu` or `Cortex-A55=little`.
    pub times_from: Vec<String>,
    /// How many processors to assume, for a file that has none.
    pub processors: Option<usize>,
    /// Their speeds.
    pub speeds: Vec<f64>,
    /// In MB/s.
    pub bandwidth: Option<f64>,
    /// In GFLOP/s.
    pub work_rate: Option<f64>,
    /// The time of a task that has none.
    pub missing_weight: Option<f64>,
    /// β, from 0 to 2: single times are spread across processors by a factor of 1 ± β/2.
    pub heterogeneity: Option<f64>,
    /// The seed of that spread.
    pub seed: Option<u64>,
    /// Leaves the assumed fault rates unscaled.
    pub keep_fault_rates: bool,
}

/// A project, with what was assumed, mended and ignored to make it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// The project.
    pub project: Project,
    /// The report, a line at a time. Each starts with `used:`, `assumed:`, `mended:`, `ignored:` or `warning:`.
    pub notes: Vec<String>,
    /// What each field of the files was taken for.
    pub fields: Vec<Field>,
}

/// A column or an attribute of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The title of its table, such as `tasks`.
    pub table: String,
    /// Its heading.
    pub name: String,
    /// As [`ReadOptions::fields`] names it, such as `time` or `ignore`.
    pub role: &'static str,
}

impl ReadOptions {
    /// All but the platform, which each caller finds in its own way.
    pub(crate) fn assumptions(&self) -> Result<Assumptions, Error> {
        let default = Assumptions::default();
        Ok(Assumptions {
            choices: self
                .fields
                .iter()
                .map(|text| Choice::parse(text))
                .collect::<Result<_, _>>()?,
            sheets: self.sheets.clone(),
            format: self.format.as_deref().map(Format::parse).transpose()?,
            take: self.take.clone(),
            leave_out: self
                .leave_out
                .iter()
                .map(|word| Omission::parse(word))
                .collect::<Result<_, _>>()?,
            time_unit: self.time_unit.as_deref().map(TimeUnit::parse).transpose()?,
            times_from: self
                .times_from
                .iter()
                .map(|text| TimesFrom::parse(text))
                .collect(),
            processor_count: self.processors,
            speeds: self.speeds.clone(),
            megabytes_per_second: self.bandwidth.unwrap_or(default.megabytes_per_second),
            gigaflops: self.work_rate.unwrap_or(default.gigaflops),
            missing_weight: self
                .missing_weight
                .map(|time| Quantity::bare(time, Dimension::Time)),
            heterogeneity: self.heterogeneity.unwrap_or(default.heterogeneity),
            seed: self.seed.unwrap_or(default.seed),
            keep_fault_rates: self.keep_fault_rates,
            ..default
        })
    }
}

/// A question comes with the options that settle it.
fn with_answers(error: Error, reading: &Reading) -> Error {
    let line = |answer: &Answer| {
        let options = [
            ("sheets", answer.sheets.clone()),
            (
                "format",
                Vec::from_iter(answer.format.map(|own| own.word().into())),
            ),
            (
                "leave_out",
                answer
                    .leave_out
                    .iter()
                    .map(|kind| kind.word().into())
                    .collect(),
            ),
            (
                "fields",
                answer
                    .choices
                    .iter()
                    .map(|choice| choice.text(reading))
                    .collect(),
            ),
            (
                "times_from",
                answer.times_from.iter().map(TimesFrom::text).collect(),
            ),
        ];
        let given = options.iter().filter(|(_, values)| !values.is_empty());
        let given = Vec::from_iter(given.map(|(option, values)| format!("{option} = {values:?}")));
        format!("\n  {}: {}", answer.label, given.join(", "))
    };
    let answers = reading
        .question
        .iter()
        .flat_map(|question| &question.answers);
    bad_input!("{error}{}", String::from_iter(answers.map(line)))
}

fn lines(mut notes: Notes, project: &Project) -> Vec<String> {
    let caveat = platforms::caveat(project.workflow.origin.as_deref());
    caveat.into_iter().for_each(|caveat| notes.warn(caveat));
    for text in &project.workflow.left_out {
        notes.warn(format!("left out: {text}"));
    }
    notes.0.iter().map(|note| note.line()).collect()
}

impl Project {
    /// Reads a workflow from one file, or from several tables, each given with its name.
    ///
    /// ```
    /// use dagwatt::{Project, ReadOptions};
    ///
    /// let plan = b"task,best,worst\nA,2,3\nB,4,9\n";
    /// let mut options = ReadOptions::default();
    /// options.fields.push("worst=time".into());
    /// let import = Project::read_with(&[("plan.csv", plan)], &options)?;
    /// assert_eq!(import.fields[1].role, "ignore");
    /// assert!(import.notes.iter().any(|note| note.starts_with("warning: no dependencies")));
    /// # Ok::<(), dagwatt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`], saying what is wrong and where. If the files can be read in several ways, it
    /// lists the options for each.
    pub fn read_with(files: &[(&str, &[u8])], options: &ReadOptions) -> Result<Import, Error> {
        let (mut assumptions, mut notes) = (options.assumptions()?, Notes::default());
        if let Some(text) = &options.platform {
            let count = assumptions
                .processor_count
                .take_if(|_| platforms::Model::find(text).is_some());
            assumptions.platform = Some(platforms::of_text(text, count, &mut notes)?);
        }
        let source = |(name, bytes): &(&str, &[u8])| Source {
            name: (*name).into(),
            bytes: bytes.to_vec(),
        };
        let (reading, opened) =
            import::open(&Vec::from_iter(files.iter().map(source)), &assumptions);
        let opened = opened.map_err(|error| with_answers(error, &reading))?;
        notes.0.extend(opened.notes.0);
        for alarm in opened.alarms {
            notes.warn(alarm.text());
        }
        let fields = reading.tables.iter().flat_map(|table| {
            table.fields.iter().map(|field| Field {
                table: table.title.clone(),
                name: field.name.clone(),
                role: field.role.word(),
            })
        });
        Ok(Import {
            notes: lines(notes, &opened.project),
            fields: fields.collect(),
            project: opened.project,
        })
    }

    /// As [`Project::on_platform`], with a report of how the times were carried over. `times_from` says
    /// whose times the new processors take, where their names do not tell.
    ///
    /// ```
    /// use dagwatt::Project;
    ///
    /// let project = Project::read(b"task,cpu,gpu\ndetect,200,11\n")?;
    /// assert!(project.on_platform("rk3399").is_err());
    /// let moved = project.on_platform_with("rk3399", &["cpu"])?;
    /// assert!(moved.notes.contains(&"assumed: Cortex-A72 takes the times of \"cpu\"".into()));
    /// # Ok::<(), dagwatt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Project::on_platform`].
    pub fn on_platform_with(
        &self,
        id_or_listing: &str,
        times_from: &[&str],
    ) -> Result<Import, Error> {
        let mut notes = Notes::default();
        let platform = platforms::of_text(id_or_listing, None, &mut notes)?;
        let answers = times_from.iter().copied();
        let project = platforms::run_on_for_script(self, platform, answers, &mut notes)?;
        Ok(Import {
            notes: lines(notes, &project),
            fields: Vec::new(),
            project,
        })
    }
}
