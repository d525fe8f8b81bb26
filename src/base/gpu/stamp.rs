//! The host's side of `shaders/stamp.wgsl`, which proves that work has run.
//!
//! Metal reports aborted work as completed, and a buffer then holds whatever it held before.

/// The entry point of a [`stamped`] shader.
pub const ENTRY: &str = "stamped";
/// Rows of workgroups take turns among this many counters, so that few wait for the same one.
const COUNTERS: usize = 16;
/// The words from one counter to the next: a cache line.
const COUNTER_WORDS: usize = 16;
/// The size of all the counters.
pub const COUNTER_BYTES: usize = COUNTERS * COUNTER_WORDS * size_of::<u32>();

/// What a device must report once a submission has run. The count and the number wrap.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stamp {
    /// The workgroups that have ended since the device was opened.
    pub workgroups: u32,
    /// The submission's number. It travels with the uploads, and so shows that they arrived.
    pub serial: u32,
    /// The copies of it in the receipt. One follows each run of copies and clearings.
    pub marks: usize,
}

impl Stamp {
    /// Where a mark lies in a receipt, in bytes. The counters come first.
    pub const fn place_of_mark(mark: usize) -> usize {
        COUNTER_BYTES + mark * size_of::<u32>()
    }

    pub fn is_on(&self, receipt: &[u32]) -> bool {
        let (counters, marks) = receipt.split_at(COUNTERS * COUNTER_WORDS);
        let counts = counters.iter().step_by(COUNTER_WORDS);
        let workgroups = counts.fold(0, |sum: u32, &count| sum.wrapping_add(count));
        workgroups == self.workgroups && marks[..self.marks].iter().all(|&mark| mark == self.serial)
    }
}

/// `source`, with `entry` made a plain function that [`ENTRY`] calls.
///
/// A source that lacks that entry point is left as it is, and so fails to compile.
pub fn stamped(source: &str, entry: &str) -> String {
    let Some((before, parameters, body)) = split_at_entry(source, entry) else {
        return source.into();
    };

    // Each parameter reads `@builtin(value) name: type`.
    let built_ins = parameters.split("@builtin(").filter_map(|each| each.split_once(')'));
    let (values, declarations): (Vec<&str>, String) = built_ins.unzip();
    let call = format!("{entry}({})", values.join(", "));
    let wrapper = include_str!("../../../shaders/stamp.wgsl").replace("KERNEL", &call);
    let constants =
        format!("const COUNTERS = {COUNTERS}u;\nconst COUNTER_WORDS = {COUNTER_WORDS}u;\n");
    format!("{before}fn {entry}({declarations}{{{body}{constants}{wrapper}")
}

/// What precedes the entry point's attributes; its parameters, with their closing bracket; and what
/// follows its opening brace.
fn split_at_entry<'a>(source: &'a str, entry: &str) -> Option<(&'a str, &'a str, &'a str)> {
    let (head, rest) = source.split_once(&format!("fn {entry}("))?;
    let (before, _attributes) = head.rsplit_once("@compute")?;
    let (parameters, body) = rest.split_once('{')?;
    Some((before, parameters, body))
}
