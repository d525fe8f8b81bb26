//! Recognizes gzip, and inflates its members one after another.

use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, ErrorKind, Read};

/// Two bytes for gzip, and one for its only method.
const MAGIC: [u8; 3] = [0x1f, 0x8b, 8];
/// The bytes from which gzip is recognized: room for its header, with the longest file name.
pub const LEAD: u64 = 4096;

/// SU has no signature, and its trace number may spell gzip's, so the first byte must inflate too.
pub fn recognizes(lead: &[u8]) -> bool {
    let is_corrupt = |fault: io::Error| fault.kind() != ErrorKind::UnexpectedEof;
    lead.starts_with(&MAGIC) && !GzDecoder::new(lead).read(&mut [0]).is_err_and(is_corrupt)
}

/// The contents of all the members. Its errors say what is wrong with the file.
pub struct Members<R> {
    /// None once the last has ended.
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> Members<R> {
    pub fn new(packed: R) -> Self {
        Self { member: Some(GzDecoder::new(packed)) }
    }

    fn start_next(&mut self) -> io::Result<()> {
        let Some(ended) = self.member.take() else { return Ok(()) };
        let mut packed = ended.into_inner();
        match byte_after_padding(&mut packed)? {
            None => {}
            Some(byte) if byte == MAGIC[0] => self.member = Some(GzDecoder::new(packed)),
            Some(_) => {
                let fault = "other bytes follow its gzip data, so it is damaged; get it again";
                return Err(io::Error::new(ErrorKind::InvalidData, fault));
            }
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer).map_err(explained)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.start_next()?;
        }
        Ok(0)
    }
}

/// Skips the zeros with which tapes fill a block, and shows the next byte if there is one.
fn byte_after_padding(packed: &mut impl BufRead) -> io::Result<Option<u8>> {
    loop {
        let ahead = packed.fill_buf()?;
        let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(ahead.first().copied());
        }
        packed.consume(zeros);
    }
}

fn explained(cause: io::Error) -> io::Error {
    let fault = match cause.kind() {
        ErrorKind::UnexpectedEof => "its gzip data are cut short; get it again".into(),
        ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            format!("its gzip data are damaged ({cause}); get it again")
        }
        _ => return cause,
    };
    io::Error::new(cause.kind(), fault)
}
