//! Why there is no network or no matrix.

use crate::MOST_PLACES;

/// Its text gives the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    TooLarge(String),
    /// With what the file is instead.
    #[error("This is {0}, not an OpenStreetMap extract in PBF form. Give an .osm.pbf file.")]
    NotAnExtract(&'static str),
    #[error(
        "This looks like OpenStreetMap data in XML or in an archive, but only PBF is read. \
         Convert it with \"osmium cat FILE -o map.osm.pbf\", or download the .osm.pbf."
    )]
    OtherForm,
    #[error("The extract is truncated: it ends in the middle of a block. Download it again.")]
    Truncated,
    /// With the offset of the block.
    #[error("The extract is damaged, in the block at byte {0}. Download it again.")]
    Damaged(usize),
    #[error("The extract uses {0}, which is not read. Give a plain .osm.pbf of the current map.")]
    Unsupported(String),
    #[error(
        "The extract has no roads on which a car can drive there and back. \
         Check that it was downloaded whole, or choose a larger area."
    )]
    NoRoads,
    #[error("The kept map is damaged. Open its extract again.")]
    StoredDamaged,
    #[error("The map was kept by another version of Echoroute. Open its extract again.")]
    StoredVersion,
    #[error("Streets need latitudes and longitudes, and this problem has x and y.")]
    NotGeographic,
    /// With the place's name.
    #[error("{0} has no position on Earth. Give it a latitude and a longitude, or remove it.")]
    NoPosition(String),
    #[error("There are {0} places, and at most {MOST_PLACES} are measured. Split the problem.")]
    TooManyPlaces(usize),
    #[error("The routing server's address {0}. Give one like http://localhost:5000.")]
    BadAddress(&'static str),
    #[error("The routing server {server} {fault}. {remedy}")]
    Server { server: String, fault: String, remedy: &'static str },
}
