"""QuEra's Aquila through Amazon Braket. Credentials come from AWS's usual places alone."""

import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from annealab.devices.ledger import JobFailedError, PassingError, Reply, keep_secrets_out_of_logs
from annealab.devices.pulse import Limits, Program
from annealab.errors import AnnealabError

DEVICE = "arn:aws:braket:us-east-1::device/qpu/quera/Aquila"
_ADVICE = "run `aws configure` or set AWS_PROFILE, or use solver=rydberg, which needs none"
_ONE_AT_A_TIME = threading.Lock()  # A boto3 session is not safe for threads.
_REJECTED = ("UnrecognizedClient", "InvalidClientTokenId", "ExpiredToken", "Signature")


def connect(timeout: float) -> tuple[Any, Limits]:
    """A session, and the limits that the device reports."""
    try:
        import boto3
        from botocore.config import Config
        from braket.aws import AwsSession
    except ImportError:
        raise AnnealabError(
            "solver=aquila needs an extra and AWS credentials: pip install 'annealab[braket]' and "
            f"{_ADVICE}."
        ) from None
    keep_secrets_out_of_logs("botocore")
    try:
        with _translated():
            account = boto3.Session(region_name=DEVICE.split(":")[3])
            if account.get_credentials() is None:
                raise AnnealabError(f"Amazon Braket needs AWS credentials: {_ADVICE}.")
            retries = {"max_attempts": 1, "mode": "standard"}
            config = Config(connect_timeout=timeout, read_timeout=timeout, retries=retries)
            session = AwsSession(account, config=config)
            device = session.get_device(DEVICE)
    except PassingError as fault:
        raise AnnealabError(f"Amazon Braket does not answer ({fault}); try again later.") from None
    if device["deviceStatus"] == "RETIRED":
        raise AnnealabError("Amazon Braket has retired Aquila; use solver=rydberg.")
    return session, _limits(json.loads(device["deviceCapabilities"]))


def _limits(capabilities: dict[str, Any]) -> Limits:
    """Braket gives them in metres and seconds."""
    lattice, drive = capabilities["paradigm"]["lattice"], capabilities["paradigm"]["rydberg"]
    geometry, drive = lattice["geometry"], drive["rydbergGlobal"]
    return Limits(
        atoms=geometry["numberSitesMax"],
        width=1e6 * float(lattice["area"]["width"]),
        height=1e6 * float(lattice["area"]["height"]),
        spacing=1e6 * max(float(geometry[f"spacing{way}Min"]) for way in ("Radial", "Vertical")),
        position_step=1e6 * float(geometry["positionResolution"]),
        rabi=1e-6 * float(drive["rabiFrequencyRange"][1]),
        rabi_slew=1e-12 * float(drive["rabiFrequencySlewRateMax"]),
        detuning=1e-6 * min(abs(float(end)) for end in drive["detuningRange"]),
        detuning_slew=1e-12 * float(drive["detuningSlewRateMax"]),
        duration=1e6 * float(drive["timeMax"]),
        shortest_step=1e6 * float(drive["timeDeltaMin"]),
        shots=capabilities["service"]["shotsRange"][1],
    )


def as_braket(program: Program) -> Any:
    """An `AnalogHamiltonianSimulation`, in decimals that lie on the device's grids."""
    from braket import ahs
    from braket.timings.time_series import TimeSeries

    def scaled(values: Any, digits: int, exponent: int) -> list[Decimal]:
        return [Decimal(f"{value:.{digits}f}").scaleb(exponent) for value in values]

    register = ahs.AtomArrangement()
    for site in program.sites:
        register.add(tuple(scaled(site, 2, -6)))
    times = scaled(program.times, 3, -6)
    amplitude, phase, detuning = (
        TimeSeries.from_lists(times, scaled(values, 2, 6))
        for values in (program.rabi, np.zeros(len(times)), program.detuning)
    )
    return ahs.AnalogHamiltonianSimulation(register, ahs.DrivingField(amplitude, phase, detuning))


@dataclass(frozen=True)
class BraketJob:
    session: Any
    program: Program
    shots: int

    def submit(self, label: str) -> str:
        with _translated():
            task = self.session.create_quantum_task(
                deviceArn=DEVICE,
                action=as_braket(self.program).to_ir().json(),
                shots=self.shots,
                outputS3Bucket=self._bucket(),
                outputS3KeyPrefix="tasks",
                clientToken=label,
            )
        return str(task)

    def find(self, label: str) -> None:
        """Needless: Braket answers a token that it knows with the task that it made then."""

    def fetch(self, job_id: str, abandoned: threading.Event) -> Reply | None:
        pause = 0.05
        with _translated():
            while (task := self.session.get_quantum_task(job_id))["status"] != "COMPLETED":
                if task["status"] in ("FAILED", "CANCELLED"):
                    cause = " ".join(task.get("failureReason", "cancelled").split()).rstrip(".")
                    raise JobFailedError(f"Aquila gave no answer ({cause}); a rerun asks anew.")
                if abandoned.wait(pause := min(1.5 * pause, 10)):
                    return None
            place = task["outputS3Bucket"], f"{task['outputS3Directory']}/results.json"
            with _ONE_AT_A_TIME:
                return self._reply(self.session.retrieve_s3_object_body(*place))

    def _bucket(self) -> str:
        try:
            with _ONE_AT_A_TIME:
                return str(self.session.default_bucket())
        except ValueError:
            raise AnnealabError(
                "Braket's default bucket is another account's; set AMZN_BRAKET_OUT_S3_BUCKET."
            ) from None

    def _reply(self, text: str) -> Reply:
        """An excited atom is there before the pulse and gone after it."""
        from braket.tasks import AnalogHamiltonianSimulationQuantumTaskResult as Result

        shots = Result.from_string(text).measurements or []
        whole = [s for s in shots if s.status.value == "Success" and s.pre_sequence.all()]
        states = np.array([s.post_sequence == 0 for s in whole], bool)
        states = states.reshape(len(whole), len(self.program.sites))
        return Reply(states, np.ones(len(whole), int), {"dropped_shots": self.shots - len(whole)})


@contextmanager
def _translated() -> Iterator[None]:
    from botocore import exceptions as boto

    try:
        yield
    except boto.ClientError as error:
        code = error.response.get("Error", {}).get("Code", "")
        status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0)
        if status >= 500 or status == 429:
            raise PassingError(code or f"HTTP status {status}") from None
        if any(word in code for word in _REJECTED):
            raise AnnealabError(f"AWS rejected the credentials ({code}); {_ADVICE}.") from None
        cause = " ".join(error.response["Error"].get("Message", "").split())[:200].rstrip(".")
        advice = "; check the account's permissions, and that Braket is enabled" * (status == 403)
        raise AnnealabError(f"AWS refused a request ({code}: {cause}){advice}.") from None
    except (boto.HTTPClientError, boto.ConnectionError, boto.IncompleteReadError) as error:
        raise PassingError(type(error).__name__) from None
    except boto.BotoCoreError as error:
        raise AnnealabError(f"AWS is not set up ({type(error).__name__}); {_ADVICE}.") from None
