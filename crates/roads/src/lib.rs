//! Street networks from OpenStreetMap, and travel matrices on them.
