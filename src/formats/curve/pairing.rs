//! Sorts the columns of curves that stand side by side: which abscissa and spread is whose.

use super::label::Label;
use super::names::{Field, Role, Spread};

/// The columns of one curve.
pub struct Group<'a> {
    pub label: Label,
    pub value: &'a Field,
    pub abscissa: &'a Field,
    /// A deviation, or a lower and an upper bound, or nothing.
    pub spread: Vec<&'a Field>,
}

/// One group for each curve, in the table's order. Of two with the same label, the plainer is kept.
pub fn groups(fields: &[Field]) -> Vec<Group<'_>> {
    let values: Vec<&Field> = fields.iter().filter(|field| field.is_value()).collect();
    let group = |value| {
        let abscissa = abscissa_of(value, fields, &values)?;
        let label = value.label.or(abscissa.label);
        Some(Group { label, value, abscissa, spread: Vec::new() })
    };
    let mut all: Vec<Group<'_>> = values.iter().copied().filter_map(group).collect();
    share_spreads(&mut all, fields);

    // A heading with only a label, or with a strange word, may be of something else altogether.
    let rank = |group: &Group<'_>| {
        let column = &group.value.column;
        let (strange_names, ..) = column.doubt();
        (strange_names > 0, column.role == Role::BareValue)
    };
    let plainest = all.iter().map(rank).min();
    all.retain(|group| Some(rank(group)) == plainest);

    all.sort_by_key(|group| group.value.column.doubt());
    let mut kept: Vec<Group<'_>> = Vec::new();
    for group in all {
        if !kept.iter().any(|other| other.label.point() == group.label.point()) {
            kept.push(group);
        }
    }
    kept.sort_by_key(|group| group.value.column.index);
    kept
}

/// The abscissa with the value's label, or else the best of those that stand nearest to it.
fn abscissa_of<'a>(value: &Field, fields: &'a [Field], values: &[&Field]) -> Option<&'a Field> {
    let may_serve = |field: &&Field| {
        field.measure().is_some() && field.label.describes(value.label.or(field.label))
    };
    let candidates: Vec<&Field> = fields.iter().filter(may_serve).collect();

    // Abscissae stand on the same side of their values throughout a table.
    let place = value.column.index;
    let come_first = candidates.first()?.column.index < values[0].column.index;
    let distance = |field: &Field| {
        let index = field.column.index;
        let span = index.min(place)..index.max(place);
        let between = values.partition_point(|other| other.column.index < span.end)
            - values.partition_point(|other| other.column.index <= span.start);
        (values.len() > 1 && (index < place) != come_first, between)
    };

    candidates.iter().copied().min_by_key(|field| {
        let is_named = !field.label.is_empty() && field.label.describes(value.label);
        let (strange_names, ..) = field.column.doubt();
        (strange_names > 0, !is_named, distance(field), field.column.doubt(), field.measure())
    })
}

fn share_spreads<'a>(groups: &mut [Group<'a>], fields: &'a [Field]) {
    let of_kinds = |kinds: &[Spread]| {
        let is_of_kind = |field: &&Field| {
            let (strange_names, ..) = field.column.doubt();
            strange_names == 0 && kinds.iter().any(|&kind| field.column.role == Role::Spread(kind))
        };
        shared(groups, &fields.iter().filter(is_of_kind).collect::<Vec<_>>())
    };
    let deviations = of_kinds(&[Spread::Deviation, Spread::Relative]);
    let lower = of_kinds(&[Spread::Lower]);
    let upper = of_kinds(&[Spread::Upper]);

    for (place, group) in groups.iter_mut().enumerate() {
        group.spread = match (deviations[place], lower[place], upper[place]) {
            (Some(deviation), ..) => vec![deviation],
            (None, Some(low), Some(high)) => vec![low, high],
            _ => Vec::new(),
        };
    }
}

/// For each group, its own among the `spreads`: the first that fits its label and follows it.
fn shared<'a>(groups: &[Group<'_>], spreads: &[&'a Field]) -> Vec<Option<&'a Field>> {
    // As many as there are curves, all after the last, are in the curves' order.
    let last_value = groups.last().map_or(0, |group| group.value.column.index);
    let is_in_block = |spread: &&Field| spread.label.is_empty() && spread.column.index > last_value;
    if spreads.len() == groups.len() && spreads.iter().all(is_in_block) {
        return spreads.iter().copied().map(Some).collect();
    }

    let mut owned = vec![None; groups.len()];
    for &spread in spreads {
        let is_alone = groups.len() == 1 && groups[0].label.is_empty();
        let fits = |&place: &usize| is_alone || spread.label.describes(groups[place].label);
        let mut fitting = (0..groups.len()).filter(fits);
        let precedes = |&place: &usize| groups[place].value.column.index < spread.column.index;
        if let Some(place) = fitting.clone().rfind(precedes).or_else(|| fitting.next()) {
            owned[place].get_or_insert(spread);
        }
    }
    owned
}
