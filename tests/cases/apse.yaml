# An invented chapel with an apse, surveyed at 3 to 4 against the x axis.
format: 2
name: Chapel with an apse
site: {ag: 0.15, soil: B}
masonry:
  stone: {type: split_stone}
levels: [6]
walls:
  - {name: front, from: [0, 0], to: [-3.6, 4.8], thickness: 0.7, masonry: stone, footing: {z: 0, depth: 0.8},
     openings: [{storey: 1, at: 2.2, width: 1.6, height: 3.4, rise: 1.2}]}
  - {name: south, from: [0, 0], to: [9.6, 7.2], thickness: 0.7, masonry: stone, ties: {level: 1, tie: 40},
     openings: [{storey: 1, at: 2.5, width: 1, sill: 2, height: 1.8, rise: 0.5}]}
  - {name: north, from: [-3.6, 4.8], to: [6, 12], thickness: 0.7, masonry: stone, ring_beams: {level: 1}}
  - {name: middle, from: [4.8, 3.6], to: [1.2, 8.4], thickness: 0.6, masonry: stone,
     openings: [{storey: 1, at: 1.2, width: 3.6, height: 4.6, rise: 1.8}]}
  - {name: chancel, from: [9.6, 7.2], to: [6, 12], thickness: 0.7, masonry: stone,
     openings: [{storey: 1, at: 1.5, width: 3, height: 4.5, rise: 1.5}]}
  - {name: apse, from: [9.3, 7.6], through: [9.8, 11.1], to: [6.3, 11.6], thickness: 0.6, masonry: stone,
     openings: [{storey: 1, at: 3.5, width: 0.8, sill: 2, height: 1.6, rise: 0.4}]}
vaults:
  - {name: nave, level: 1, kind: cross, outline: [[0, 0], [4.8, 3.6], [1.2, 8.4], [-3.6, 4.8]],
     springing: 3.6, rise: 2.2, thickness: 0.12, masonry: stone, tie: 30}
  - {name: choir, level: 1, kind: dome, outline: [[4.8, 3.6], [9.6, 7.2], [6, 12], [1.2, 8.4]],
     springing: 5, rise: 2.2, thickness: 0.12, masonry: stone}
roofs:
  - {name: roof, outline: [[0, 0], [9.6, 7.2], [6, 12], [-3.6, 4.8]], eaves: 6,
     ridge: {from: [0.6, 4.2], to: [5.4, 7.8], z: 8.2}, structure: rafters, g1: 1.2, snow: 0.8}
