//! A card that is lost, or that drops work without a word, never gives a wrong file.

mod limits;
mod losses;
