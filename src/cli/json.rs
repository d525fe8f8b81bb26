//! A result as JSON, whose one long array is made and printed a row at a time.

use super::activity::Results;
use serde_json::Value;
use serde_json::ser::{Formatter, PrettyFormatter};
use std::io::{self, BufWriter};

/// Standard output, buffered.
pub type Stdout = BufWriter<Results>;

type RowPrinter<'a> = Box<dyn FnOnce(&mut Printer<'_>) -> io::Result<()> + 'a>;

/// A JSON object to print. Any [`Value`] converts to one.
pub struct Json<'a> {
    object: Value,
    /// The key of the long array, and what prints it.
    rows: Option<(&'static str, RowPrinter<'a>)>,
}

impl From<Value> for Json<'_> {
    fn from(object: Value) -> Self {
        Self { object, rows: None }
    }
}

impl<'a> Json<'a> {
    /// `object`, with an array of objects under `key`. Each row gives its keys and values.
    /// The array comes last, unless `object` has the key already to mark its place.
    pub fn with_rows<'k, Row: IntoIterator<Item = (&'k str, Value)>>(
        mut object: Value,
        key: &'static str,
        rows: impl IntoIterator<Item = Row> + 'a,
    ) -> Self {
        object[key] = Value::Null;
        let print = move |printer: &mut Printer<'_>| {
            printer.array(rows, |printer, row| {
                printer.object(row, |printer, _, value| printer.value(&value))
            })
        };
        Self { object, rows: Some((key, Box::new(print))) }
    }

    pub fn insert(&mut self, key: &str, value: impl Into<Value>) {
        self.object[key] = value.into();
    }

    /// Prints it as `{:#}` prints a [`Value`].
    pub fn print(self, out: &mut Stdout) -> io::Result<()> {
        let Self { object, mut rows } = self;
        let mut printer = Printer { out, layout: PrettyFormatter::new() };
        let Value::Object(members) = &object else { return printer.value(&object) };

        let members = members.iter().map(|(key, value)| (key.as_str(), value));
        printer.object(members, |printer, key, value| {
            match rows.take_if(|(long, _)| *long == key) {
                Some((_, print_rows)) => print_rows(printer),
                None => printer.value(value),
            }
        })
    }
}

struct Printer<'a> {
    out: &'a mut Stdout,
    layout: PrettyFormatter<'static>,
}

impl Printer<'_> {
    fn value(&mut self, value: &Value) -> io::Result<()> {
        match value {
            Value::Array(items) => self.array(items, Self::value),
            Value::Object(members) => {
                let members = members.iter().map(|(key, value)| (key.as_str(), value));
                self.object(members, |printer, _, value| printer.value(value))
            }
            scalar => Ok(serde_json::to_writer(&mut *self.out, scalar)?),
        }
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.layout.begin_array(self.out)?;
        for (index, item) in items.into_iter().enumerate() {
            self.layout.begin_array_value(self.out, index == 0)?;
            print(self, item)?;
            self.layout.end_array_value(self.out)?;
        }
        self.layout.end_array(self.out)
    }

    fn object<'k, T>(
        &mut self,
        members: impl IntoIterator<Item = (&'k str, T)>,
        mut print: impl FnMut(&mut Self, &str, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.layout.begin_object(self.out)?;
        for (index, (key, value)) in members.into_iter().enumerate() {
            self.layout.begin_object_key(self.out, index == 0)?;
            serde_json::to_writer(&mut *self.out, key)?;
            self.layout.begin_object_value(self.out)?;
            print(self, key, value)?;
            self.layout.end_object_value(self.out)?;
        }
        self.layout.end_object(self.out)
    }
}
