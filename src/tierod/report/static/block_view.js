// Mechanisms of a block model in 3D: drag or use the arrow keys to turn, and + or - to zoom.
"use strict";
(() => {
  const VERTEX = `
    attribute vec3 point, centre, velocity, spin, colour, normal;
    uniform mat3 view;
    uniform vec3 middle, scale;
    uniform float time, lift;
    varying vec3 tint;
    void main() {
      vec3 turn = spin * time, shift = velocity * time, arm = point - centre;
      float angle = max(length(turn), 0.01);
      float a = sin(angle) / angle, b = (1.0 - cos(angle)) / (angle * angle);
      float c = (angle - sin(angle)) / (angle * angle * angle);
      arm += a * cross(turn, arm) + b * cross(turn, cross(turn, arm));
      shift += b * cross(turn, shift) + c * cross(turn, cross(turn, shift));
      gl_Position = vec4(scale * (view * (centre + shift + arm - middle)) - vec3(0, 0, lift), 1);
      vec3 facing = view * normal;
      float light = dot(facing * sign(facing.z), vec3(-0.5, 0.75, 0.43));
      tint = colour * (dot(normal, normal) > 0.0 ? 0.78 + 0.22 * light : 1.0);
    }`;
  const FRAGMENT = "precision mediump float; varying vec3 tint; void main() { gl_FragColor = vec4(tint, 1); }";
  const ATTRIBUTES = ["point", "centre", "velocity", "spin", "colour", "normal"];
  const NONE = [0, 0, 0];

  const rgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
  const fan = (ring) => ring.slice(2).flatMap((corner, i) => [ring[0], ring[i + 1], corner]);

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // Newell's formula, which also holds for a face that is not convex.
  function normalOf(ring) {
    const sum = [0, 1, 2].map((axis) => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      return ring.reduce((total, p, i) => {
        const q = ring[(i + 1) % ring.length];
        return total + (p[u] - q[u]) * (p[v] + q[v]);
      }, 0);
    });
    return sum.map((value) => value / (Math.hypot(...sum) || 1));
  }

  function verticesOf(scene, motion, onlyMoving) {
    const cut = scene.cuts[motion.cut], faces = [], lines = [];
    const at = (index) => cut.points.slice(3 * index, 3 * index + 3);
    const add = (list, point, body, colour, normal) => list.push(
      ...point, ...(cut.centres[body] ?? NONE), ...(motion.velocities[body] ?? NONE),
      ...(motion.spins[body] ?? NONE).map((value) => value / 1000), ...colour, ...normal);
    cut.faces.forEach((face, number) => {
      const body = cut.bodies[number], own = motion.elements[body], ring = face.map(at);
      if (onlyMoving && own < 0) return;
      const colour = rgb(scene.colours.elements[own] ?? scene.colours.still), normal = normalOf(ring);
      const edge = colour.map((value) => 0.5 * value);
      for (const index of cut.triangles[number] ?? fan(face)) add(faces, at(index), body, colour, normal);
      ring.forEach((point, i) => {
        for (const end of [point, ring[(i + 1) % ring.length]]) add(lines, end, body, edge, NONE);
      });
    });
    for (const [body, ring] of motion.cracks) {
      if (onlyMoving && !(motion.elements[body] >= 0)) continue;
      for (const point of fan(ring)) add(faces, point, body, rgb(scene.colours.crack), NONE);
    }
    const ties = [];
    for (const [bodies, ends] of motion.ties) ends.forEach((end, i) => add(ties, end, bodies[i], NONE, NONE));
    return { faces, lines, ties };
  }

  function painterOf(gl) {
    const program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    ATTRIBUTES.forEach((name, i) => {
      const place = gl.getAttribLocation(program, name);
      gl.enableVertexAttribArray(place);
      gl.vertexAttribPointer(place, 3, gl.FLOAT, false, 12 * ATTRIBUTES.length, 12 * i);
    });
    const uniform = (name) => gl.getUniformLocation(program, name);
    let counts = [], middle = NONE, radius = 1;
    return {
      load({ faces, lines, ties }, points) {
        gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(faces.concat(lines, ties)), gl.STATIC_DRAW);
        counts = [faces, lines, ties].map((list) => list.length / (3 * ATTRIBUTES.length));
        const ends = (pick) => [0, 1, 2].map((axis) =>
          points.filter((_, i) => i % 3 === axis).reduce((a, b) => pick(a, b)));
        const [low, high] = [ends(Math.min), ends(Math.max)];
        middle = low.map((value, axis) => (value + high[axis]) / 2);
        radius = Math.hypot(...low.map((value, axis) => high[axis] - value)) / 2;
      },
      paint({ heading, elevation, zoom, time }) {
        const { width, height } = gl.canvas, size = zoom / radius;
        const [c, s, ce, se] = [heading, elevation].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
        gl.viewport(0, 0, width, height);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        gl.uniformMatrix3fv(uniform("view"), false, [-s, -c * se, c * ce, c, -s * se, s * ce, 0, ce, se]);
        gl.uniform3fv(uniform("middle"), middle);
        gl.uniform3f(uniform("scale"), size * height / width, size, -0.5 / radius);
        gl.uniform1f(uniform("time"), time);
        let first = 0;
        // Edges lie a little before their faces, and ties before everything.
        [[gl.TRIANGLES, 0], [gl.LINES, 0.001], [gl.LINES, 0.4]].forEach(([mode, lift], i) => {
          gl.uniform1f(uniform("lift"), lift);
          gl.drawArrays(mode, first, counts[i]);
          first += counts[i];
        });
      },
    };
  }

  function show(figure) {
    const scene = JSON.parse(figure.querySelector("script").textContent), { words } = scene;
    const canvas = element("canvas", { width: 1500, height: 950, tabIndex: 0 });
    const gl = canvas.getContext("webgl", { preserveDrawingBuffer: true });
    if (!gl) return figure.prepend(element("p", { className: "notice" }, words.no_graphics));
    const painter = painterOf(gl), state = { heading: 0, elevation: 0.55, zoom: 1.1, time: 1 };
    const choice = element("select", { ariaLabel: words.mechanism },
      ...scene.motions.map((motion) => element("option", {}, motion.name)));
    const play = element("button", { type: "button" }, words.play);
    const slider = element("input", { type: "range", max: 1, step: 0.01, value: 1, ariaLabel: words.displacement });
    const onlyMoving = element("input", { type: "checkbox" });
    figure.prepend(element("div", {}, choice, play, slider, element("label", {}, onlyMoving, words.only_moving)), canvas);

    const change = (changes) => painter.paint(Object.assign(state, changes));
    const turn = (x, y) => change({
      heading: state.heading - x, elevation: Math.min(Math.max(state.elevation + y, -0.2), 1.57) });
    const zoom = (factor) => change({ zoom: Math.min(Math.max(state.zoom * factor, 0.5), 10) });
    const load = () => {
      const motion = scene.motions[choice.selectedIndex];
      painter.load(verticesOf(scene, motion, onlyMoving.checked), scene.cuts[motion.cut].points);
      return motion;
    };
    let frame = 0;
    const animate = (now) => {
      change({ time: slider.value = (1 - Math.cos(now / 500)) / 2 });
      frame = requestAnimationFrame(animate);
    };
    play.onclick = () => {
      cancelAnimationFrame(frame);
      frame = frame ? 0 : requestAnimationFrame(animate);
      play.textContent = frame ? words.pause : words.play;
    };
    choice.onchange = () => change({ heading: load().heading });
    onlyMoving.onchange = () => { load(); change({}); };
    slider.oninput = () => change({ time: Number(slider.value) });
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => { if (event.buttons) turn(event.movementX / 150, event.movementY / 150); };
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas) return;
      event.preventDefault();
      zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    const keys = {
      ArrowLeft: () => turn(-0.1, 0), ArrowRight: () => turn(0.1, 0), ArrowUp: () => turn(0, -0.1),
      ArrowDown: () => turn(0, 0.1), "+": () => zoom(1.2), "-": () => zoom(1 / 1.2),
    };
    canvas.onkeydown = (event) => {
      if (!keys[event.key]) return;
      event.preventDefault();
      keys[event.key]();
    };
    choice.onchange();
  }

  document.querySelectorAll("figure.scene").forEach(show);
})();
