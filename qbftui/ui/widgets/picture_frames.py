"""Choosing the largest form of a picture that fits: its scene, or else one of its text views."""

from collections.abc import Collection

from textual.geometry import Size

from puzzles.pictures.picture import Picture, View
from qbftui.ui.styled_text import Line
from qbftui.ui.widgets.picture_lines import Highlights, TextFrame
from qbftui.ui.widgets.scene_lines import SceneFrame

Frame = SceneFrame | TextFrame
"""A picture of one position. It knows where its cells are (`places`), and which of them a preview has `changed`."""


def fitted_frame(picture: Picture, room: Size, true: Collection[int], after: Collection[int] | None = None) -> Frame:
    """Draw the position `true` as large as the room allows, with a preview of the position `after`."""
    if picture.scene and (placement := picture.scene.fitted(*room)):
        return SceneFrame(picture, picture.scene, placement, true, after)
    return TextFrame(picture, _fitted_view(picture, room), true, after)


def fitted_lines(picture: Picture, room: Size, true: Collection[int] = ()) -> list[Line]:
    """Return the rows of a position's picture, as large as the room allows. The smallest view may not fit."""
    return fitted_frame(picture, room, true).lines(Highlights())


def fitted_size(picture: Picture, room: Size) -> Size:
    """Return the size at which the picture is drawn in a room."""
    if picture.scene and (placement := picture.scene.fitted(*room)):
        return Size(len(placement.columns), len(placement.rows))
    return _size_of(picture, _fitted_view(picture, room))


def _fitted_view(picture: Picture, room: Size) -> View:
    """Return the first text view that fits the room, or else the last one."""
    for view in picture.views[:-1]:
        width, height = _size_of(picture, view)
        if width <= room.width and height <= room.height:
            return view
    return picture.views[-1]


def _size_of(picture: Picture, view: View) -> Size:
    return Size(*map(len, picture.draw(view, ()).spans))
