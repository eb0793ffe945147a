import type { Properties, TableContext } from '@millrace/core';
import { type Check, check, type RegisterTest, register } from '../support/check.js';
import { expectRefusal, fail } from '../support/expect.js';
import { optionChecks } from '../support/option-checks.js';
import { refusedCases } from '../values/type-cases.js';
import { commitChecks } from './commit-checks.js';
import { lookupChecks } from './lookup-checks.js';
import { columnsWith, planSink, planSource, tableContext } from './plan.js';
import { pushDownChecks } from './push-down-checks.js';
import { resumeChecks } from './resume-checks.js';
import { scanChecks } from './scan-checks.js';
import { sinkChecks } from './sink-checks.js';
import type { ConnectorSubject } from './subject.js';

type Plan<T> = (subject: ConnectorSubject, options: Properties, table: TableContext) => T;

/** Registers every suite that the connector's abilities call for. */
export function connectorContract(test: RegisterTest, subject: ConnectorSubject): void {
  const { createSource, createSink } = subject.connector;
  if (createSource === undefined && createSink === undefined) fail('The connector has neither a source nor a sink.');
  if (createSource !== undefined) {
    const { scan, lookup } = planned(subject, planSource);
    if (scan !== undefined || lookup === undefined) sourceContract(test, subject);
    if (lookup !== undefined) lookupContract(test, subject);
  }
  if (createSink !== undefined) sinkContract(test, subject);
}

export function sourceContract(test: RegisterTest, subject: ConnectorSubject): void {
  const source = planned(subject, planSource);
  const scan = source.scan ?? fail('The source has no scan.');
  registerSuite(test, subject, 'source', planSource, [
    ...scanChecks(subject, source),
    ...resumeChecks(subject, scan),
    ...pushDownChecks(subject, source),
  ]);
}

export function lookupContract(test: RegisterTest, subject: ConnectorSubject): void {
  const source = planned(subject, planSource);
  if (source.lookup === undefined) fail('The source has no look-ups.');
  registerSuite(test, subject, 'look-up', planSource, lookupChecks(subject, source));
}

export function sinkContract(test: RegisterTest, subject: ConnectorSubject): void {
  const sink = planned(subject, planSink);
  registerSuite(test, subject, 'sink', planSink, [
    ...sinkChecks(subject, sink),
    ...(sink.commit === undefined ? [] : commitChecks(subject)),
  ]);
}

function planned<T>(subject: ConnectorSubject, plan: Plan<T>): T {
  return plan(subject, subject.options ?? {}, tableContext(subject));
}

function registerSuite(
  test: RegisterTest,
  subject: ConnectorSubject,
  role: string,
  plan: Plan<unknown>,
  checks: Iterable<Check>,
): void {
  const { connector, options = {}, rows, patience } = subject;
  if (rows === 'generated' && connector.createSink !== undefined) {
    fail('A connector that writes cannot state that its rows are generated.');
  }
  const refusals = refusedCases(subject).map(({ name, type }) =>
    check(`refuses ${name}`, async () => {
      await expectRefusal(
        () => plan(subject, options, tableContext(subject, columnsWith(type))),
        `A column of ${name}`,
      );
    }),
  );
  const planning = optionChecks(connector, subject, (given) => plan(subject, given, tableContext(subject)));
  register(test, `the ${connector.identifier} ${role}`, [...planning, ...refusals, ...checks], patience);
}
