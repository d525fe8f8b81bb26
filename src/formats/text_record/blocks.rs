//! Reads a file's text in blocks of whole lines.

use crate::base::error::{Result, refuse};
use crate::formats::binary::Input;
use crate::formats::text::{self, Line, numbered_lines};
use encoding_rs::Decoder;

const MEBIBYTE: usize = 1 << 20;
/// The bytes that are read at once.
const PIECE: usize = MEBIBYTE;
/// A line is split whole, into fields that take up to twelve times its bytes.
const LONGEST_LINE: usize = 64 * MEBIBYTE;
/// The first block shows a table's layout, so it has this many lines even if they are long.
const FIRST_LINES: usize = 8;

pub struct Block {
    text: String,
    lines_before: usize,
}

impl Block {
    /// Those that are not blank, with their numbers in the file.
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let filled = numbered_lines(&self.text).filter(|line| !line.is_blank());
        filled.map(|line| Line { number: self.lines_before + line.number, ..line })
    }
}

pub struct Blocks<'a> {
    input: &'a Input,
    position: u64,
    decoder: Decoder,
    /// The start of a line whose end is yet to be read.
    unfinished: String,
    lines_done: usize,
}

impl<'a> Blocks<'a> {
    /// The first block, and the others.
    pub fn open(input: &'a Input) -> Result<(Block, Self)> {
        // A piece may end within a letter, which would not be UTF-8.
        let piece = input.peek(0, PIECE)?;
        let is_whole = piece.len() as u64 == input.length;
        let end = piece.iter().rposition(u8::is_ascii).filter(|_| !is_whole);
        let decoder = text::guess_encoding(&piece[..end.unwrap_or(piece.len())]).new_decoder();
        let mut blocks =
            Self { input, position: 0, decoder, unfinished: String::new(), lines_done: 0 };

        let mut text = String::new();
        while blocks.lines_done < FIRST_LINES
            && text.len() < 2 * LONGEST_LINE
            && let Some(block) = blocks.next_block()?
        {
            text += &block.text;
        }
        Ok((Block { text, lines_before: 0 }, blocks))
    }

    pub fn next_block(&mut self) -> Result<Option<Block>> {
        let Some(lines) = self.whole_lines()? else { return Ok(None) };
        let text = text::decode(lines.as_bytes())?;

        let lines_before = self.lines_done;
        self.lines_done += text.matches('\n').count();
        Ok(Some(Block { text, lines_before }))
    }

    fn whole_lines(&mut self) -> Result<Option<String>> {
        while self.position < self.input.length {
            let searched = self.unfinished.len();
            self.read_piece()?;
            if self.position == self.input.length {
                break;
            }

            if let Some(end) = last_line_end(&self.unfinished[searched..]) {
                let rest = self.unfinished.split_off(searched + end + 1);
                return Ok(Some(std::mem::replace(&mut self.unfinished, rest)));
            }
            if self.unfinished.len() > LONGEST_LINE {
                refuse!(
                    "line {} is longer than {} MiB; give each trace a column, \
                     or use a binary format",
                    self.lines_done + 1,
                    LONGEST_LINE / MEBIBYTE
                );
            }
        }
        Ok(Some(std::mem::take(&mut self.unfinished)).filter(|rest| !rest.is_empty()))
    }

    fn read_piece(&mut self) -> Result<()> {
        let piece = self.input.peek(self.position, PIECE)?;
        self.position += piece.len() as u64;

        // With this much room the decoder takes the whole piece.
        let room = self.decoder.max_utf8_buffer_length(piece.len());
        self.unfinished.reserve(room.unwrap_or_default());
        let is_last = self.position == self.input.length;
        let _ = self.decoder.decode_to_string(&piece, &mut self.unfinished, is_last);
        Ok(())
    }
}

/// A carriage return at the very end is passed over, since a line feed may follow it.
fn last_line_end(text: &str) -> Option<usize> {
    text.trim_end_matches('\r').rfind(['\n', '\r'])
}
