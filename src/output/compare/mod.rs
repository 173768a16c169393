//! Questions about themes as a whole: what changed between two, and what has too little contrast.

pub mod changes;
pub mod contrast;
pub mod render;
