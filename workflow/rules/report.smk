SCORES = [f"{OUT}/{name}.csv" for name in ("scorecard", "claims", "errata")]
EVERYTHING = [f"{OUT}/report/index.html", f"{OUT}/report/report.tex", f"{OUT}/manifest.json"]
EVERYTHING += [f"{OUT}/summary.txt", *SCORES, *RUN.files(), *RUN.vector_figures()]
if tex_is_ready():
    EVERYTHING.append(f"{OUT}/report/report.pdf")


rule score:
    input:
        PRINTED,
        [RUN.findings(paper) for paper in RUN.papers],
        RUN.files(kind="tables"),
    output:
        SCORES,
    params:
        **step("report.scorecard:score"),
    shell:
        STEP


rule score_paper:
    input:
        PRINTED,
        lambda wildcards: RUN.findings(wildcards.paper),
        lambda wildcards: RUN.files(f"{wildcards.paper}."),
    output:
        f"{OUT}/{{paper}}/summary.txt",
    params:
        **step(
            "report.scorecard:score_paper",
            quick=RUN.config["quick"],
            changed=changed_settings(RUN.config),
        ),
        name=lambda wildcards: RUN.papers[wildcards.paper].name,
    shell:
        STEP


rule config_snapshot:
    output:
        f"{OUT}/config.json",
    params:
        **step("pipeline.snapshot:config_snapshot", **RUN.snapshot()),
    shell:
        STEP


rule workflow_diagram:
    output:
        f"{OUT}/workflow.svg",
        f"{OUT}/workflow.pdf",
    params:
        **step("report.diagram:workflow", papers=RUN.outline()),
        names=[paper.name for paper in RUN.papers.values()],
    shell:
        STEP


rule report:
    input:
        SCORES,
        RUN.files(),
        RUN.vector_figures(),
        rules.config_snapshot.output,
        rules.workflow_diagram.output,
        project_files("report/chapters/*", "report/templates/*"),
        RUN.declarations(),
    output:
        f"{OUT}/report/index.html",
        f"{OUT}/report/report.tex",
        f"{OUT}/manifest.json",
        f"{OUT}/summary.txt",
    params:
        **step("report.build:report", folder=OUT),
    shell:
        STEP


rule report_pdf:
    input:
        f"{OUT}/report/report.tex",
        # The same report.tex can include a figure that has changed.
        f"{OUT}/manifest.json",
    output:
        f"{OUT}/report/report.pdf",
    params:
        **step("pipeline.tex:compile_pdf"),
    shell:
        STEP
