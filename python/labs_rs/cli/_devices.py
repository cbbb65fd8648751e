"""The option `--device`."""

import argparse

from ..runs import DeviceOption


def add_device_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--device",
        type=_device,
        metavar="gpu|I,J",
        help="use every GPU, or the devices with these numbers in `labs-rs devices`",
    )


def _device(text: str) -> DeviceOption:
    if text.strip().lower() == "gpu":
        return "gpu"
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"expected gpu, or numbers from `labs-rs devices` such as 0 or 0,1, not {text!r}"
        ) from None
