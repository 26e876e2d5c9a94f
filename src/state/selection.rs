//! The one selection that the canvas, the tables, the route list and the charts share.

use std::collections::{BTreeSet, HashSet};

use echoroute_editor::Kind;
use echoroute_model::Problem;

/// Something that can be pointed at or selected.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Stop(String),
    Depot(String),
    /// An index into the routes of the plan on show.
    Route(usize),
}

impl Item {
    /// `None` for a vehicle type, which can't be selected.
    pub fn of(item: &echoroute_editor::Item) -> Option<Self> {
        match item.kind {
            Kind::Stop => Some(Self::Stop(item.id.clone())),
            Kind::Depot => Some(Self::Depot(item.id.clone())),
            Kind::VehicleType => None,
        }
    }

    /// A stop or a depot as commands name it.
    pub fn place(&self) -> Option<echoroute_editor::Item> {
        match self {
            Self::Stop(id) => Some(echoroute_editor::Item::stop(id)),
            Self::Depot(id) => Some(echoroute_editor::Item::depot(id)),
            Self::Route(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    items: BTreeSet<Item>,
}

impl Selection {
    pub fn of(item: Item) -> Self {
        Self::from_iter([item])
    }

    pub fn contains(&self, item: &Item) -> bool {
        self.items.contains(item)
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Item> {
        self.items.iter()
    }

    /// The selected item, when there is exactly one.
    pub fn only(&self) -> Option<&Item> {
        self.items.first().filter(|_| self.items.len() == 1)
    }

    pub fn stops(&self) -> impl Iterator<Item = &str> {
        self.iter().filter_map(|item| if let Item::Stop(id) = item { Some(&**id) } else { None })
    }

    pub fn depots(&self) -> impl Iterator<Item = &str> {
        self.iter().filter_map(|item| if let Item::Depot(id) = item { Some(&**id) } else { None })
    }

    pub fn routes(&self) -> impl Iterator<Item = usize> {
        self.iter().filter_map(|item| if let Item::Route(at) = item { Some(*at) } else { None })
    }

    /// The selected stops and depots, as commands name them.
    pub fn places(&self) -> Vec<echoroute_editor::Item> {
        self.iter().filter_map(Item::place).collect()
    }

    /// The same selection in a plan whose routes have changed places.
    pub(super) fn following_routes(&self, old_keys: &[u32], new_keys: &[u32]) -> Self {
        let follow = |item: &Item| match *item {
            Item::Route(index) => {
                new_keys.iter().position(|key| Some(key) == old_keys.get(index)).map(Item::Route)
            }
            _ => Some(item.clone()),
        };
        self.iter().filter_map(follow).collect()
    }

    pub(super) fn keep_those_in(&mut self, problem: &Problem) {
        let [stops, depots] =
            [Kind::Stop, Kind::Depot].map(|kind| kind.ids(problem).collect::<HashSet<_>>());
        self.items.retain(|item| match item {
            Item::Stop(id) => stops.contains(&**id),
            Item::Depot(id) => depots.contains(&**id),
            Item::Route(_) => true,
        });
    }

    pub fn toggle(&mut self, item: Item) {
        if !self.items.remove(&item) {
            self.items.insert(item);
        }
    }
}

impl FromIterator<Item> for Selection {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Self { items: items.into_iter().collect() }
    }
}

impl Extend<Item> for Selection {
    fn extend<I: IntoIterator<Item = Item>>(&mut self, items: I) {
        self.items.extend(items);
    }
}
