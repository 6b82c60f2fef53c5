// The service's replies, as its openapi.json describes them.

/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/**
 * How to show a challenge.
 * @typedef {object} Prompt
 * @property {string} instruction
 * @property {string} [language]
 * @property {string} media_type
 * @property {number} [width]
 * @property {number} [height]
 * @property {number} [screens]
 * @property {'text' | 'digits' | 'grid' | 'points' | 'piece' | 'angles' | 'none'} input
 * @property {{ columns: number, cells: { box: Box, labels: Box[] }[], choices: string }} [grid]
 * @property {{ count: number, area: Box }} [points]
 * @property {{ box: Box, area: Box }} [piece]
 * @property {{ discs: Box[] }} [angles]
 * @property {{ algorithm?: 'hashwx', salt: string, targets: string[], bound: number }} [work]
 */

/**
 * @typedef {object} Challenge
 * @property {string} id Keep it out of logs.
 * @property {string} kind
 * @property {Prompt} prompt
 * @property {string} media A URL relative to the site's root.
 * @property {string} expires_at
 * @property {number} expires_in Seconds.
 * @property {number} attempts_left
 * @property {{ name: string, label: string }[]} [kinds] The kinds on offer.
 * @property {{ name: string, label: string }[]} [fallbacks] Puzzles without work, under the rising price.
 * @property {{ step: number, units: number }} [price]
 */

/**
 * @typedef {{ passed: true, token: string, expires_in: number }
 *   | { passed: false, reason: 'empty' | 'wrong' | 'expired' | 'too_many_attempts' | 'price_rose', next?: Challenge }} Answer
 */

/**
 * Where and when a good token was earned. Under the rising price it has a reference, to keep for a report.
 * @typedef {{ success: true, challenge_ts: string, hostname: string, action: string, reference?: string, 'error-codes': [] }} Pass
 */

/**
 * @typedef {'missing-input-response' | 'invalid-input-response' | 'timeout-or-duplicate'
 *   | 'action-mismatch' | 'hostname-mismatch'} RefusalCode
 * @typedef {Pass | { success: false, 'error-codes': RefusalCode[] }} Verdict
 */

/**
 * How a pass turned out: good, as for an email confirmed, or abuse.
 * @typedef {'good' | 'abuse'} Outcome
 */

export {};
