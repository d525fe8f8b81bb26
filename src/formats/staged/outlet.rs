//! Gathers an output's bytes into large writes, and compresses them if asked.

use flate2::Compression;
use flate2::write::GzEncoder;
use std::fs::File;
use std::io::{self, Write};

/// Small writes, such as a trace's header, are gathered into calls of this many bytes.
const BUFFER: usize = 1 << 18;

/// Dropping it writes nothing, so a pipe's reader gets no gzip trailer from a job that failed.
pub struct Outlet {
    file: File,
    waiting: Vec<u8>,
    packer: Option<GzEncoder<Vec<u8>>>,
}

impl Outlet {
    pub fn new(file: File, is_gzip: bool) -> Self {
        // Samples hardly repeat, so the slower levels gain little.
        let packer = is_gzip.then(|| GzEncoder::new(Vec::new(), Compression::fast()));
        Self { file, waiting: Vec::new(), packer }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        match self.packer {
            Some(packer) => self.file.write_all(&packer.finish()?),
            None => Ok(()),
        }
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(packer) = &mut self.packer else { return self.file.write_all(bytes) };
        for part in bytes.chunks(BUFFER) {
            packer.write_all(part)?;
            self.file.write_all(packer.get_ref())?;
            packer.get_mut().clear();
        }
        Ok(())
    }
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.waiting.len() + bytes.len() > BUFFER {
            self.flush()?;
        }
        if bytes.len() > BUFFER {
            self.send(bytes)?;
        } else {
            self.waiting.extend_from_slice(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut waiting = std::mem::take(&mut self.waiting);
        self.send(&waiting)?;

        waiting.clear();
        self.waiting = waiting;
        Ok(())
    }
}
