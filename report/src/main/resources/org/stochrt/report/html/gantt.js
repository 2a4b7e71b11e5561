// Reads out the jobs of a schedule, for a finger and for the keyboard, which have no tooltips.

for (const gantt of document.querySelectorAll(".gantt")) {
  const lanes = [...gantt.querySelectorAll("svg[role=img]")].map(lane => [...lane.querySelectorAll("g")]).filter(jobs => jobs.length);
  const closest = (jobs, x) => {
    const distance = job => {
      const { left, right } = job.getBoundingClientRect();
      return Math.max(left - x, x - right, 0);
    };
    return jobs.reduce((best, job) => (distance(job) <= distance(best) ? job : best));
  };
  let current;
  const read = job => {
    if (!job) return;
    current?.classList.remove("read");
    current = job;
    job.classList.add("read");
    gantt.querySelector("output").textContent = `${job.parentNode.previousElementSibling.textContent}, ${job.querySelector("title").textContent}`;
  };
  lanes.forEach(jobs => jobs[0].parentNode.addEventListener("pointerdown", event => read(closest(jobs, event.clientX))));
  gantt.addEventListener("keydown", event => {
    const [along, across] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
    if (along === undefined) return;
    event.preventDefault();
    const lane = lanes.findIndex(jobs => jobs.includes(current));
    if (lane < 0) read(gantt.querySelector("g.late") ?? lanes[0]?.[0]);
    else if (along) read(lanes[lane][lanes[lane].indexOf(current) + along]);
    else if (lanes[lane + across]) read(closest(lanes[lane + across], current.getBoundingClientRect().left));
  });
}
