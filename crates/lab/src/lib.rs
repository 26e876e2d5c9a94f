//! Problem generators, experiments and their statistics.
