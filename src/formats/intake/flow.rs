//! An input that is taken in only as far as its reader asks.

use super::gzip::{self, Members};
use super::spool::{Fault, Spool};
use super::store::{Place, Store};
use crate::base::error::{Error, Result, refuse};
use crate::base::name::{is_dash, shown};
use crate::base::progress::Progress;
use crate::formats::identity::duplicate;
use std::fs::File;
use std::io::{self, BufReader, Cursor, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A stream of up to this many bytes stays in memory. It is about one tile, so a gzip file that
/// is inflated again for its samples is inflated only once more.
const SMALL: u64 = 1 << 22;
/// Bytes of gzip that are read in one call: what a pipe holds.
const PACKED_BLOCK: usize = 1 << 16;

pub struct Flow {
    path: PathBuf,
    /// What has come so far.
    store: Store,
    /// What is still to come.
    rest: Option<Box<dyn Read>>,
    spool: Option<Spool>,
}

impl Flow {
    /// A plain file is whole at once. Of any other input the first bytes are taken.
    pub fn open(path: &Path) -> Result<Self> {
        let failed = |cause| Error::reading(path, cause);
        let file = open_file(path).map_err(failed)?;
        if file.is_terminal() {
            refuse!("{} is a terminal; pipe the data in, or name a file", shown(path));
        }

        let is_pipe = !file.metadata().map_err(failed)?.is_file();
        let flow = if is_pipe { Self::of_pipe(path, file) } else { Self::of_file(path, file) };
        let flow = flow.map_err(failed)?;
        if is_pipe && flow.store.length == 0 {
            refuse!("{} is empty: nothing was sent, or it has been read already", shown(path));
        }
        Ok(flow)
    }

    fn of_file(path: &Path, mut file: File) -> io::Result<Self> {
        // Another program may have read the start of standard input.
        let start = if cfg!(unix) && is_dash(path) { file.stream_position()? } else { 0 };
        let length = file.metadata()?.len().saturating_sub(start);
        let place = Place::File(file.into(), start);
        let store = Store { place, length, is_whole: true, is_repeatable: true };
        if !gzip::recognizes(&store.first(gzip::LEAD)?) {
            return Ok(Self { path: path.into(), store, rest: None, spool: None });
        }

        let mut flow = Self::of_stream(path, inflated(store.into_reader()))?;
        flow.store.is_repeatable = flow.store.is_whole;
        Ok(flow)
    }

    fn of_pipe(path: &Path, pipe: File) -> io::Result<Self> {
        let mut lead = Vec::new();
        (&pipe).take(gzip::LEAD).read_to_end(&mut lead)?;

        let is_gzip = gzip::recognizes(&lead);
        let all = Cursor::new(lead).chain(pipe);
        Self::of_stream(path, if is_gzip { inflated(all) } else { Box::new(all) })
    }

    fn of_stream(path: &Path, mut stream: Box<dyn Read>) -> io::Result<Self> {
        let mut bytes = Vec::new();
        let length = stream.by_ref().take(SMALL + 1).read_to_end(&mut bytes)? as u64;

        let is_whole = length <= SMALL;
        let place = Place::Memory(bytes.into());
        let store = Store { place, length, is_whole, is_repeatable: false };
        Ok(Self { path: path.into(), store, rest: (!is_whole).then_some(stream), spool: None })
    }

    /// All the bytes, or else more than `most` of them.
    pub fn up_to(&mut self, most: u64, progress: &Progress) -> Result<Store> {
        if self.store.length <= most {
            self.take_in(most, progress).map_err(|fault| self.explained(fault))?;
        }
        Ok(self.store.clone())
    }

    fn take_in(&mut self, most: u64, progress: &Progress) -> std::result::Result<(), Fault> {
        let Some(rest) = &mut self.rest else { return Ok(()) };
        if let Place::Memory(first) = &self.store.place {
            self.spool = Some(Spool::starting_with(first).map_err(Fault::Spooling)?);
        }
        let Some(spool) = &mut self.spool else { return Ok(()) };

        let extended = spool.extend(rest, most, |bytes| progress.report(bytes as usize, 0));
        let bytes = spool.length as usize;
        extended.and(progress.report(bytes, bytes).map_err(Fault::Cancelled))?;

        self.store.place = Place::File(Arc::clone(&spool.file), spool.start);
        self.store.length = spool.length;
        self.store.is_whole = spool.length <= most;
        if self.store.is_whole {
            self.rest = None;
            self.spool = None;
        }
        Ok(())
    }

    fn explained(&self, fault: Fault) -> Error {
        match fault {
            Fault::Reading(cause) => Error::reading(&self.path, cause),
            Fault::Cancelled(error) => error,
            Fault::Spooling(cause) => {
                let message = format!(
                    "cannot keep a copy of {} in the temporary folder {} ({}); \
                     set TMPDIR to a folder with room, or give a plain file",
                    shown(&self.path),
                    tempfile::env::temp_dir().display(),
                    cause.kind()
                );
                Error::output(message).caused_by(cause)
            }
        }
    }
}

/// `/dev/stdin` is not opened by name, which fails if standard input is a socket.
fn open_file(path: &Path) -> io::Result<File> {
    let is_standard = is_dash(path) || path == Path::new("/dev/stdin");
    if is_standard { duplicate(io::stdin()) } else { File::open(path) }
}

fn inflated(packed: impl Read + 'static) -> Box<dyn Read> {
    Box::new(Members::new(BufReader::with_capacity(PACKED_BLOCK, packed)))
}
