//! Steps through a file's data records, past padding and a volume's control headers.

use super::bare::find_layout;
use super::fields::{SHORTEST_RECORD, fixed};
use super::record::{RecordHeader, damaged};
use super::version2::{Head, is_blank, is_numbered};
use super::version3;
use super::volume::{self, Volume};
use crate::base::error::Result;
use crate::formats::binary::Input;

/// The bytes of a record in which its blockettes or its identifier are looked for. Our longest
/// note ends within them.
const HEADER_ROOM: usize = 1024;

/// Whether `lead` starts with a volume, or with a data record of either version after any padding.
pub fn recognizes(lead: &[u8]) -> bool {
    let padding = lead.chunks(SHORTEST_RECORD).take_while(|block| is_blank_record(block)).count();
    let rest = &lead[padding * SHORTEST_RECORD..];
    version3::length(rest).is_some() || Head::of(rest).is_some() || volume::starts(rest)
}

pub struct Walk<'a> {
    input: &'a Input,
    position: u64,
    /// The bytes in the last data record, or 0 before the first.
    last_length: u64,
    /// What the control headers have said so far.
    pub volume: Volume,
    /// Where a last record starts that the file does not hold whole.
    pub cut: Option<u64>,
}

impl<'a> Walk<'a> {
    pub fn new(input: &'a Input) -> Self {
        Self { input, position: 0, last_length: 0, volume: Volume::default(), cut: None }
    }

    /// The next whole data record, if there is one.
    pub fn next_record(&mut self) -> Result<Option<RecordHeader>> {
        while self.position < self.input.length {
            let bytes = self.input.peek(self.position, HEADER_ROOM)?;
            if let Some(length) = version3::length(&bytes) {
                return self.third_version(&bytes, length);
            }
            if let Some(head) = Head::of(&bytes) {
                return self.second_version(head);
            }

            if volume::is_control_header(&bytes) {
                self.position += self.volume.read_header(self.input, self.position)?;
            } else if let Some(padding) = padding(&bytes) {
                self.position += padding as u64;
            } else if self.left() < self.last_length.max(SHORTEST_RECORD as u64) {
                return self.stop_short(self.last_length);
            } else {
                return Err(damaged(self.position));
            }
        }
        Ok(None)
    }

    fn third_version(&mut self, bytes: &[u8], length: u64) -> Result<Option<RecordHeader>> {
        if length > self.left() {
            return self.stop_short(length);
        }
        let record = version3::parse(self.input, bytes, self.position, length)?;
        Ok(Some(self.pass(record)))
    }

    fn second_version(&mut self, head: Head<'_>) -> Result<Option<RecordHeader>> {
        let layout = match head.refined.layout {
            Some(layout) => layout,
            // The cut may have taken the blockette.
            None if self.left() < self.last_length => return self.stop_short(self.last_length),
            None => match self.volume.layout(&head.codes, head.refined.start)? {
                Some(layout) => layout,
                None => find_layout(self.input, &head, self.position)?,
            },
        };

        if self.left() < SHORTEST_RECORD as u64 {
            return self.stop_short(SHORTEST_RECORD as u64);
        }
        let record = head.laid_out(layout, self.position)?;
        if record.length > self.left() {
            return self.stop_short(record.length);
        }
        Ok(Some(self.pass(record)))
    }

    fn left(&self) -> u64 {
        self.input.length - self.position
    }

    fn pass(&mut self, record: RecordHeader) -> RecordHeader {
        self.position += record.length;
        self.last_length = record.length;
        record
    }

    /// Ends the walk in a record of `length` bytes. That is refused if none was whole.
    fn stop_short(&mut self, length: u64) -> Result<Option<RecordHeader>> {
        if self.last_length == 0 {
            let needed = (length as usize).max(SHORTEST_RECORD);
            self.input.require(self.position, needed, "the first record")?;
        }
        self.cut = Some(self.position);
        self.position = self.input.length;
        Ok(None)
    }
}

/// A record of version 2 that only fills a gap is blank, but for its sequence number.
fn is_blank_record(bytes: &[u8]) -> bool {
    let after_number = bytes.get(fixed::SEQUENCE_NUMBER.end..SHORTEST_RECORD);
    is_numbered(bytes) && after_number.is_some_and(|rest| rest.iter().copied().all(is_blank))
}

/// How many bytes can be passed over as padding, if any.
fn padding(bytes: &[u8]) -> Option<usize> {
    if is_blank_record(bytes) {
        return Some(SHORTEST_RECORD);
    }

    // The last blanks may be the next record's sequence number.
    let blanks = bytes.iter().take_while(|&&byte| byte == 0 || byte.is_ascii_whitespace()).count();
    (blanks > 0).then(|| blanks.saturating_sub(fixed::SEQUENCE_NUMBER.end).max(1))
}
