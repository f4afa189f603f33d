"""Scenes as TikZ, one picture each, so that LaTeX can break a catalog into lines and pages."""

from collections.abc import Iterator, Sequence

from popstack_sat.figures.scene import COLOURS, Band, Line, Ring, Scene, Shape, Value

_STYLES = {
    "wall": "[draw]",
    "wildcard": "[draw, loosely dotted]",
    **{
        style: "[draw={{rgb,255:red,{};green,{};blue,{}}}]".format(*colour)
        for style, colour in COLOURS.items()
    },
}


def draw(scenes: Sequence[Scene]) -> str:
    pictures = "\\hspace{1.5em}\n".join("\n".join(_picture(scene)) for scene in scenes)
    if len(scenes) > 1:
        pictures = f"\\begin{{flushleft}}\\setlength{{\\lineskip}}{{1.5em}}\n{pictures}\n\\end{{flushleft}}"
    return f"% Needs \\usepackage{{tikz}}.\n{pictures}"


def _picture(scene: Scene) -> Iterator[str]:
    unit = "0.61cm" if any(isinstance(shape, Value) for shape in scene.shapes) else "0.4cm"
    yield f"\\begin{{tikzpicture}}[x={unit}, y=-{unit}, line width=0.6pt, line cap=round]"
    yield from (f"  {command};" for shape in scene.shapes for command in _commands(shape))
    yield "\\end{tikzpicture}"


def _commands(shape: Shape) -> Iterator[str]:
    if isinstance(shape, Line):
        yield f"\\path{_STYLES[shape.style]} ({shape.x1:g},{shape.y1:g}) -- ({shape.x2:g},{shape.y2:g})"
    elif isinstance(shape, Ring):
        radii = f"x radius={shape.rx:g}, y radius={shape.ry:g}"
        yield f"\\path{_STYLES[shape.style]}[fill=white] ({shape.x:g},{shape.y:g}) ellipse [{radii}]"
    elif isinstance(shape, Band):
        yield f"\\fill[black!10] ({shape.left:g},0) rectangle ({shape.right:g},{shape.bottom:g})"
        a, b = shape.pair
        yield f"\\node at ({(shape.left + shape.right) / 2:g},-0.5) {{$T_{{{a:d},{b:d}}}$}}"
    else:
        yield f"\\node at ({shape.x:g},{shape.y:g}) {{${shape.value:d}$}}"
