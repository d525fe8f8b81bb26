//! Lets one piece of work open a pipe more than once.

use super::flow::Flow;
use super::store::Store;
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::formats::identity::{Identity, input_metadata};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::time::SystemTime;

/// An input; and if it is a file, whose contents may change, its length and time of last change.
type Version = (Identity, Option<(u64, SystemTime)>);

/// The inputs that cannot be read again, or only at a cost, and the faults that ended them.
type Flows = HashMap<Version, Result<Flow>>;

thread_local! {
    static FLOWS: RefCell<Option<Flows>> = const { RefCell::new(None) };
    static PROGRESS: RefCell<Progress> = RefCell::default();
}

/// Does `work`, in which a pipe that this thread opens again gives the same bytes again.
///
/// Any input may be a pipe, `-` for standard input, or gzip. Each call that reads one takes it to
/// its end, so only work that gives one pipe to several calls needs this, or work that follows
/// the copying of long ones to a temporary file. `progress` is told the bytes of each copy, with
/// a total of 0 until it ends, and can cancel it.
///
/// ```
/// use wavetrain::{Progress, Record, Units, keep_pipes, read_model};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("shot.su");
/// # wavetrain::Gather::new(0.001, &[2.0, 4.0], vec![1.0; 200])?.save(&path)?;
/// let record = keep_pipes(Progress::default(), || {
///     assert!(read_model(&path, Units::Metres).is_err());
///     Record::open(&[&path])
/// })?;
/// assert_eq!(record.trace_count(), 2);
/// # Ok::<(), wavetrain::Error>(())
/// ```
pub fn keep_pipes<T>(progress: Progress, work: impl FnOnce() -> T) -> T {
    let outer = PROGRESS.replace(progress);
    let _restore = AtEnd(|| PROGRESS.set(outer.clone()));
    keeping_pipes(work)
}

/// [`keep_pipes`], with the progress that the caller has chosen.
pub fn keeping_pipes<T>(work: impl FnOnce() -> T) -> T {
    if FLOWS.with_borrow(Option::is_some) {
        return work();
    }

    FLOWS.set(Some(Flows::new()));
    let _forget = AtEnd(|| FLOWS.set(None));
    work()
}

/// Acts at the end of a scope, even one that a panic ends.
struct AtEnd<F: FnMut()>(F);

impl<F: FnMut()> Drop for AtEnd<F> {
    fn drop(&mut self) {
        self.0();
    }
}

/// An input's bytes, inflated if they are gzip. Of a stream with more than `most` of them, the
/// rest may be left unread; see [`Store::is_whole`].
pub fn open(path: &Path, most: u64) -> Result<Store> {
    let version = version_of(path)?;
    let kept = FLOWS.with_borrow_mut(|flows| flows.as_mut()?.remove(&version));
    let mut flow = kept.unwrap_or_else(|| Flow::open(path));

    let progress = PROGRESS.with_borrow(Progress::clone);
    let store = match &mut flow {
        Ok(flow) => flow.up_to(most, &progress),
        Err(error) => Err(error.clone()),
    };

    if !store.as_ref().is_ok_and(|store| store.is_repeatable) {
        let outcome = store.clone().and(flow);
        FLOWS.with_borrow_mut(|flows| flows.as_mut()?.insert(version, outcome));
    }
    store
}

fn version_of(path: &Path) -> Result<Version> {
    let metadata = input_metadata(path).map_err(|cause| Error::reading(path, cause))?;
    let changed = metadata.modified().ok().filter(|_| metadata.is_file());
    Ok((Identity::new(path, &metadata), changed.map(|time| (metadata.len(), time))))
}
