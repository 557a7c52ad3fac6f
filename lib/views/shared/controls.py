"""A tab's controls as plain data. Each is named after the setting that it fills."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

Option = TypeVar("Option")
Key = TypeVar("Key", bound=str)


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    value: str
    options: dict[str, str]
    segments: bool  # these are labelled in Markdown, so they are never for a user's text


@dataclass(frozen=True)
class NumberField:
    name: str
    label: str
    value: float  # SI
    quantity: str


@dataclass(frozen=True)
class Slider:
    name: str
    label: str
    value: int
    low: int
    high: int
    step: int


@dataclass(frozen=True)
class Toggle:
    name: str
    label: str
    value: bool


@dataclass(frozen=True)
class TextField:
    name: str
    label: str
    value: str


FormName = Literal[
    "leave_out",
    "straight_part",
    "uncertainty_method",
    "velocity_head",
    "makers_file",
    "system_file",
    "lift",
    "surface_height",
    "system_table",
    "tanks_and_friction",
    "typed_curves",
    "npsh_required",
]


@dataclass(frozen=True)
class Form:
    """The place for a form that changes the work itself, and not a setting."""

    name: FormName
    arguments: tuple[object, ...]


@dataclass
class Controls:
    """Each method adds a control and returns the value in force. With a label, this is a fold."""

    label: str = ""
    items: "list[Control]" = field(default_factory=list)

    def choice(
        self, name: str, label: str, wanted: str, options: Mapping[Key, str], segments: bool = False
    ) -> Key:
        value = next((key for key in options if key == wanted), next(iter(options)))
        if len(options) > 1:
            texts = {str(key): text for key, text in options.items()}
            self.items.append(Choice(name, label, value, texts, segments))
        return value

    def pick(
        self,
        name: str,
        label: str,
        place: int | None,
        options: Mapping[Option, str],
        usual: Option | None = None,
    ) -> Option:
        """One of some objects, by its place among them from 1; else the usual one, or the first."""
        objects = list(options)
        if not place or not 1 <= place <= len(objects):
            place = next((n for n, option in enumerate(objects, 1) if option == usual), 1)
        self.choice(name, label, str(place), {str(n): t for n, t in enumerate(options.values(), 1)})
        return objects[place - 1]

    def number(
        self, name: str, label: str, value: float | None, quantity: str, usual: float = 0.0
    ) -> float:
        value = usual if value is None else value
        self.items.append(NumberField(name, label, value, quantity))
        return value

    def slider(self, name: str, label: str, value: int, low: int, high: int, step: int = 1) -> int:
        value = min(max(value, low), high)
        self.items.append(Slider(name, label, value, low, high, step))
        return value

    def toggle(self, name: str, label: str, value: bool) -> bool:
        self.items.append(Toggle(name, label, value))
        return value

    def text(self, name: str, label: str, value: str) -> str:
        self.items.append(TextField(name, label, value))
        return value

    def form(self, name: FormName, *arguments: object) -> None:
        self.items.append(Form(name, arguments))

    def fold(self, label: str) -> "Controls":
        """Controls that stay folded away, and never show in a lecture."""
        self.items.append(folded := Controls(label))
        return folded


Control = Choice | NumberField | Slider | Toggle | TextField | Form | Controls
