//! From shots to a site's profile, on records whose ground is known. The limits marked "documented"
//! are those of docs/sites.md.

mod accuracy;
mod command;
mod flaws;
mod ground;
mod picks;
mod steering;
mod survey;
mod together;
