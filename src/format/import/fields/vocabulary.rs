//! The words that headings are known by. No list is ever complete, so each is only a first step:
//! a field with another name is judged by its content.

/// Words with spaces between them.
#[derive(Clone, Copy)]
pub struct Words(&'static str);

impl Words {
    pub fn place(self, word: &str) -> Option<usize> {
        // Most words are in no list, which one quick search shows.
        let mut words = self.0.contains(word).then(|| self.0.split(' '))?;
        words.position(|known| known == word)
    }

    pub fn has(self, word: &str) -> bool {
        self.place(word).is_some()
    }

    pub fn begins(self, word: &str) -> bool {
        self.0.split(' ').any(|stem| word.starts_with(stem))
    }
}

// Whole names, without their spaces. Where order matters, the first wins.

pub const IDS: Words = Words(
    "id taskid task node job activity name taskname activityid jobid nodeid vertex uid key step \
     tasks jobname nodename activityname tp # no nr number taskno tasknumber index",
);
pub const WORK_ITEMS: Words = Words("task taskname taskid activity activityname activityid job");

pub const LABELS: Words =
    Words("label name taskname activityname jobname title description task activity job");
pub const DURATIONS: Words = Words(
    "time times runtime runtimes duration durations executiontime exectime tasktime \
     processingtime computationtime computetime comptime bursttime taskduration wcet dur days hours \
     minutes seconds weeks months dauer durée duree duración duracion duração durata tiempo \
     длительность время 工期 时间",
);
pub const STARTS_OF_EDGES: Words =
    Words("from source src parent predecessor pred tail sender producer origin upstream u i");
pub const ENDS_OF_EDGES: Words = Words(
    "to target dst dest destination child successor succ head receiver consumer downstream sink \
     tgt v j",
);
/// A field with such a name holds dependencies, and a cell of it that names no task is an error.
pub const PREDECESSORS: Words = Words(
    "pred preds parents deps dep after depends dependson dependon requires prereq prereqs \
     precededby blockedby waitsfor waitfor runafter upstream",
);
pub const SUCCESSORS: Words =
    Words("succ succs children dependents dependants precedes followedby requiredby downstream");
/// Coordinates, and the earliest and latest starts and finishes of a plan.
pub const OTHER_ABBREVIATIONS: Words = Words("x y z es ef ls lf est eft lst lft");

pub const RELEASES: Words = Words(
    "release releasetime releasedate releaseoffset offset arrival arrivaltime readytime notbefore",
);

pub const PERIODS: Words = Words("periode période periodo período");
pub const DEADLINES: Words =
    Words("due duedate duetime finishby frist échéance echeance plazo prazo scadenza");

pub const CORES: Words = Words(
    "core coreid cpuid cpucore affinity cpuaffinity coreaffinity pinnedto pinnedcore \
     assignedcore allowedcores processor processorid assignedprocessor machine machineid",
);

pub const CORE_COUNTS: Words = Words("cores corecount numcores ncores cpus numcpus ncpus threads");

pub const CRITICALITIES: Words =
    Words("critical iscritical criticality criticalitylevel safetycritical asil");

pub const OUTLINES: Words = Words("outlinenumber wbs outline outlinelevel");

/// The two events of an activity on an arrow.
pub const EVENTS: [Words; 2] = [
    Words("from i tail startnode startevent fromnode fromevent"),
    Words("to j head endnode endevent tonode toevent"),
];

// The columns of a finished schedule.

pub const SLOT_TASKS: Words =
    Words("task taskid taskname id node nodeid job jobid activity name tasks vertex");
pub const SLOT_PROCESSORS: Words = Words(
    "processor processorid processorname proc procid core coreid cpu machine host pe resource \
     worker vm device server lane assignedprocessor assignedto",
);
/// Of the graph, or of the network where nothing else names a processor.
pub const SLOT_NODES: Words = Words("node nodeid nodename");
pub const SLOT_STARTS: Words = Words(
    "start starttime startingtime starts startsat actualstarttime begin begintime ast est st",
);
pub const SLOT_FINISHES: Words = Words(
    "finish finishtime finishingtime finishes actualfinishtime end endtime ends stop stoptime \
     completion completiontime aft eft ft",
);
pub const SLOT_DURATIONS: Words = Words("duration length runtime executiontime exectime time");
pub const SLOT_FREQUENCIES: Words = Words("frequency freq f speed");

// Single words of a name.

/// How words begin that make a field one of dependencies, wherever they stand in its name.
pub const PREDECESSOR_STEMS: Words =
    Words("predecess predeces prédécess preceding precedence precedent dependenc prerequisit");
pub const SUCCESSOR_STEMS: Words = Words("successor succeeding");
/// These only say which way a field points, once its cells are seen to be tasks. "Before" and
/// "after" say nothing: "Must come before" points forwards, and "Tasks before" backwards.
pub const BACKWARDS: Words = Words(
    "on from parent parents prev previous prior input inputs in needs need requires \
     follows depends deps pred preds upstream source sources",
);
pub const FORWARDS: Words = Words(
    "to next child children output outputs out blocks unlocks enables feeds triggers then \
     succ downstream target targets",
);
/// They add nothing to "from" or "to".
pub const FILLERS: Words = Words("task node id ids job name vertex activity step");
pub const DURATION_WORDS: Words = Words(
    "time times runtime runtimes duration durations wcet bcet acet dur elapsed latency walltime \
     exectime cputime burst",
);
pub const LATENCY_WORDS: Words = Words("delay latency");

pub const RESOURCE_WORDS: Words = Words("resource resources");

pub const CAPACITY_WORDS: Words =
    Words("capacity capacities available availability availabilities limit limits max");

pub const LAG_WORDS: Words = Words("lag lags");

/// Beside these, an edge's "time" is how long it takes.
pub const LINK_WORDS: Words = Words("edge link message trans transmission network");

/// What a task reads, and what it writes.
pub const PORTS: [Words; 2] = [
    Words("in ins input inputs consumes reads subscribes"),
    Words("out outs output outputs produces writes publishes sends"),
];

/// With one of these, a "deadline" or a "period" is only talked about.
pub const REMARKS: Words =
    Words("soft met miss missed misses jitter hyper ratio factor cost penalty");
pub const WORK_WORDS: Words =
    Words("comp computation compute execution exec work workload effort cycles flops flop");
pub const COST_WORDS: Words = Words("weight weights cost costs estimate");
pub const COMMUNICATION_WORDS: Words = Words("comm comms communication transfer commcost");
pub const DATA_WORDS: Words = Words("data size volume payload amount datasize");
/// One of several estimates, or a summary of other fields.
pub const QUALIFIERS: Words = Words(
    "min max minimum maximum avg average mean total sum best bcet optimistic pessimistic crash \
     actual remaining setup",
);
/// A number with such a word in its name is no weight, even if it is a time.
pub const OTHER_QUANTITIES: Words = Words(
    "lag lags priority prio rank level layer depth deadline due period release arrival ready start finish \
     end earliest latest early late slack float wait idle timeout date \
     timestamp created year memory mem ram disk energy power price budget usd eur probability \
     reliability rate bandwidth speed frequency utilization utilisation usage percent progress \
     resources workers people staff crew cores threads retries variance deviation pos \
     position graphics width height color colour fontsize penwidth alpha",
);
/// These count or classify, unless the name also speaks of a weight: "number of days".
pub const COUNT_WORDS: Words = Words(
    "id no nr num number n count index idx key type kind group class category stage phase order \
     version mode port status processor processors machine machines host cpus gpus worker resource \
     core node nodes",
);
/// Each names a processor by itself.
pub const PROCESSOR_KINDS: Words = Words(
    "cpu gpu fpga dsp npu tpu asic arm big little accelerator cortex xeon riscv mcu cloud fog edge \
     intel amd nvidia fast slow local remote",
);
/// These name a processor with a number or a letter after them.
pub const PROCESSOR_STEMS: Words =
    Words("p pe proc processor core m machine vm node host server worker device resource unit pu");

/// Alone in a cell of dependencies these mean "none", unless a task has that id.
pub const NOBODY: Words = Words(
    "0 -1 -- --- _ / ∅ nil no start end keine keiner aucun aucune ninguna ninguno nenhuma nessuna \
     geen brak нет 无 無 なし 없음",
);

// Cells.

pub const UNCRITICAL: Words =
    Words("no n false 0 lo low qm none non-critical noncritical best-effort");

pub const ANY_CORE: Words = Words("any all * -1");

/// Without their marks. The first three are the ordinary link.
pub const LINK_TYPES: Words = Words(
    "fs finishtostart finishstart ss starttostart startstart ff finishtofinish finishfinish \
     sf starttofinish startfinish",
);
