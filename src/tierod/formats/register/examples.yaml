# The invented values that the workbench's forms start from. Registers hold copies of them, which
# are known by comparison with these: so add examples, and change none.
tower:
  masonry:
    stone: {type: split_stone, knowledge: LC1}
  lv1:
    tower:
      masonry: stone
      regular: true
      sectors:
        - {height: 8, x: 6, y: 6, thickness: 1.3, openings: [{face: west, width: 1.2, height: 2.4}]}
        - {height: 8, x: 6, y: 6, thickness: 1.1}
        - {height: 6, x: 5.8, y: 5.8, thickness: 0.9}
        - {height: 5, x: 5.6, y: 5.6, thickness: 0.7, openings: [{face: all, width: 2, height: 3}]}
      masses:
        - {name: bells, z: 24, weight: 25}
        - {name: roof, z: 27, weight: 60}
palace:
  masonry:
    stone: {type: split_stone, knowledge: LC1}
  lv1:
    palace:
      masonry: stone
      regular: false
      collapse: storey
      failure: shear
      spandrels: strong
      storeys:
        - height: 4.2
          weight: 2800
          centre: [7, 5]
          piers:
            - {direction: x, length: 5, thickness: 0.7, x: 2.5, y: 0}
            - {direction: x, length: 6, thickness: 0.7, x: 11, y: 0}
            - {direction: x, length: 12, thickness: 0.7, x: 7, y: 10}
            - {direction: y, length: 8, thickness: 0.7, x: 0, y: 5}
            - {direction: y, length: 7, thickness: 0.7, x: 14, y: 5}
        - height: 3.8
          weight: 1900
          x: {area: 11.5, mu: 0.9, beta: 1.1}
          y: {area: 8, mu: 0.9, beta: 1.1}
mechanisms:
  masonry:
    stone: {type: split_stone, knowledge: LC1}
  lv2:
    - name: facade
      kind: overturning
      masonry: stone
      length: 8
      storeys:
        - {height: 4, thickness: 0.8, load: 60, openings: [{width: 1.6, height: 2.8}]}
        - {height: 3.8, thickness: 0.6, load: 30, thrust: 4}
frame:
  masonry:
    stone: {type: split_stone, knowledge: LC1}
  levels: [3.5, 6.7]
  walls:
    - name: front
      from: [0, 0]
      to: [9, 0]
      thickness: [0.6, 0.5]
      masonry: stone
      openings:
        - {storey: 1, at: 1.5, width: 1.2, sill: 0, height: 2.4}
        - {storey: 1, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
        - {storey: 2, at: 1.5, width: 1.2, sill: 0.9, height: 1.5}
        - {storey: 2, at: 5.8, width: 1.2, sill: 0.9, height: 1.5}
    - {name: back, from: [0, 6], to: [9, 6], thickness: 0.5, masonry: stone}
    - name: left
      from: [0, 0]
      to: [0, 6]
      thickness: 0.5
      masonry: stone
      ties: [{level: 2, tie: {diameter: 0.02}}]
    - {name: right, from: [9, 0], to: [9, 6], thickness: 0.5, masonry: stone}
  floors:
    - {level: 1, outline: [[0, 0], [9, 0], [9, 6], [0, 6]], load: 3, span: y, kind: timber}
    - {level: 2, outline: [[0, 0], [9, 0], [9, 6], [0, 6]], load: 1.5, span: y, kind: timber}
